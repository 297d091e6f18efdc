import { options } from '../dom/values.ts';
import type { Attributes } from '../protocol.ts';
import { urlOfPath } from '../resources/file-paths.ts';
import { isResource, keyOf } from '../resources/resource.ts';
import { BuiltIn } from '../tree/built-in.ts';
import type { Call } from '../tree/call.ts';
import type { Translation } from '../tree/translation.ts';
import { Presence } from '../tree/view.ts';

/** Finds the app's own files by their paths, and tells the page when the user has turned away from the video. */
export class Video extends BuiltIn {
  #isAway = false;

  override translate(attributes: Attributes, builderPlaces?: string[]): Translation {
    const translation = super.translate(attributes, builderPlaces);
    const [given, sent] = [attributes, translation.data].map(({ args }) => options(args?.[0]));
    for (const name of ['src', 'previewUri']) {
      const path = given[name];
      if (typeof path === 'string') sent[name] = urlOfPath(path, this.scene.resources) ?? path;
    }
    // A missing file has no URL. It gets one that cannot be played, so that the page calls `onError`.
    if (isResource(given.src)) sent.src ??= `resource://${keyOf(given.src).replace('.', '/')}`;
    return translation;
  }

  protected override described(call: Call): void {
    super.described(call);
    this.#reportPresence();
  }

  override presenceChanged(): void {
    super.presenceChanged();
    this.#reportPresence();
  }

  #reportPresence(): void {
    if (this.#isAway === (this.presence !== Presence.Shown)) return;
    this.#isAway = !this.#isAway;
    this.scene.surface.send(['command', this.id, 'setAway', [this.#isAway]]);
  }
}
