import { badArgument, messageOf } from '../../core/base/errors.ts';
import { warn } from '../../core/base/reporter.ts';
import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import { currentAbility, type Pages } from '../pages.ts';
import { urlOfPath } from '../resources/file-paths.ts';
import { isResource, type Resource } from '../resources/resource.ts';
import { sparePen } from './native.ts';

/** An image that is being decoded, or has been. */
export class Picture {
  decoded: globalThis.ImageBitmap | undefined;
  /** Undefined once it has been decoded, or has failed to be. */
  decoding: Promise<unknown> | undefined;
  /** Its pixels to a vp. */
  pixelRatio = 1;
  /** In vp, if that is known before it has been decoded. */
  knownExtent: [width: number, height: number] | undefined;
}

/** The app's own images by URL, since apps construct an ImageBitmap each time they draw. */
const cache = /* @__PURE__ */ new Map<string, Picture>();
const pictures = /* @__PURE__ */ new WeakMap<object, Picture>();

export function pictureOf(image: unknown): Picture | undefined {
  if (image !== undefined && image !== null && !(image instanceof ImageBitmap)) {
    throw badArgument('An image to draw', 'an ImageBitmap, since PixelMap is not supported in the browser', image);
  }
  return image ? pictures.get(image) : undefined;
}

/** Settles when the app's own images have been decoded. Undefined if none is under way. */
export function ownImagesDecoded(): Promise<unknown> | undefined {
  const pending = [...cache.values()].flatMap(({ decoding }) => decoding ?? []);
  return pending.length ? Promise.all(pending) : undefined;
}

export class ImageBitmap {
  constructor(source: string | Resource | Picture) {
    pictures.set(keepAsIs('ImageBitmap', this), source instanceof Picture ? source : pictureAt(source));
  }

  get width(): number {
    return this.#extent()[0];
  }

  get height(): number {
    return this.#extent()[1];
  }

  close(): void {
    pictures.delete(this);
  }

  #extent(): [number, number] {
    const { decoded, decoding, knownExtent } = pictures.get(this) ?? {};
    if (knownExtent) return knownExtent;
    if (decoding) {
      warn("An ImageBitmap's size is 0 until it has been decoded. Construct it in a field, and read it in onReady.");
    }
    return [decoded?.width ?? 0, decoded?.height ?? 0];
  }
}

function pictureAt(source: unknown): Picture {
  if (typeof source !== 'string' && !isResource(source)) {
    const expected = 'a path or a resource, since PixelMap is not supported in the browser';
    throw badArgument('The source of an ImageBitmap', expected, source);
  }
  if (typeof source === 'string' && /^(data|blob|https?):/i.test(source)) return decode(source, source.slice(0, 80));
  const name = typeof source === 'string' ? source : String(source.params[0]);
  const resources = (currentAbility().window.content as Pages | undefined)?.scene.resources;
  const url = typeof source === 'string' ? urlOfPath(source, resources) : resources?.resolve(source);
  const key = typeof url === 'string' ? url : name;
  const picture = cache.get(key) ?? decode(url, name);
  cache.set(key, picture);
  return picture;
}

function decode(url: unknown, name: string): Picture {
  const picture = new Picture();
  const fail = (reason: string): void => warn(`The ImageBitmap ${name} draws nothing: ${reason}`);
  if (typeof url !== 'string') {
    fail('the app has no such file.');
  } else if (sparePen()) {
    picture.decoding = bytesAt(url)
      .then(async (file) => {
        if (file.type.includes('svg')) throw new Error('a worker cannot decode SVG. Use a PNG file.');
        picture.decoded = await createImageBitmap(file);
      })
      .catch((error) => fail(messageOf(error)))
      .finally(() => {
        picture.decoding = undefined;
      });
  }
  return picture;
}

async function bytesAt(url: string): Promise<Blob> {
  // A strict Content Security Policy forbids fetching a data URL.
  const [, type, base64] = /^data:([^,;]*)[^,]*;base64,(.*)$/s.exec(url) ?? [];
  if (base64) return new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], { type });
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered with status ${response.status}.`);
  return response.blob();
}
