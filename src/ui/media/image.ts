import type { Attributes } from '../protocol.ts';
import { urlOfPath } from '../resources/file-paths.ts';
import { BuiltIn } from '../tree/built-in.ts';
import type { Translation } from '../tree/translation.ts';

/** Finds the app's own files by their paths, as in `Image('/common/images/sky.png')`. Any other string is a URL. */
export class Image extends BuiltIn {
  override translate(attributes: Attributes, builderPlaces?: string[]): Translation {
    const translation = super.translate(attributes, builderPlaces);
    const { resources } = this.scene;
    for (const name of ['args', 'alt']) {
      const path = attributes[name]?.[0];
      const url = resources && typeof path === 'string' && urlOfPath(path, resources);
      if (url) translation.data[name] = [url];
    }
    return translation;
  }
}
