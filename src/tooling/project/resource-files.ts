import { extname, join, parse } from 'node:path';
import { filesIn, namesIn } from '../files.ts';
import { type JsonField, readJson } from './json-file.ts';

/** By qualifiers, such as `base` or `zh_CN-dark`, then by type and name, as in `string.title`. */
type ResourceTable = Map<string, Map<string, unknown>>;

/** The value of an image or a raw file, until the build gives it a URL. */
export class ResourceFile {
  readonly path: string;

  constructor(path: string) {
    this.path = path;
  }
}

const REFERENCE = /^\$(ohos:)?\w+:\S+$/;
const COLOR = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;

const ELEMENTS: Record<string, (value: JsonField) => unknown> = {
  string: (value) => value.string(),
  color: (value) => checked(value, 'a colour such as "#RRGGBB" or "#AARRGGBB"', COLOR),
  float: (value) => checked(value, 'a size such as "16fp"', /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?([a-z]+|%)?$/i),
  integer: (value) => checked(value, 'a whole number', /^[-+]?\d+$/, Number),
  boolean: (value) => checked(value, 'true or false', /^(true|false)$/, (text) => text === 'true'),
  strarray: (value) => value.items().map((item) => item.get('value').string()),
  intarray: (value) => value.items().map(ELEMENTS.integer),
  plural: (value) =>
    Object.fromEntries(value.items().map((form) => [form.get('quantity').name(), form.get('value').string()])),
};

/** Merges `resources` folders. Where two have one name under the same qualifiers, the later folder wins. */
export function readResources(folders: string[]): ResourceTable {
  const table: ResourceTable = new Map();
  const add = (qualifiers: string, entries: [string, unknown][]): void => {
    if (entries.length) table.set(qualifiers, new Map([...(table.get(qualifiers) ?? []), ...entries]));
  };
  for (const folder of folders) {
    add('base', imagesAmongCode(join(folder, '../ets')));
    for (const name of namesIn(folder)) {
      const path = join(folder, name);
      if (name === 'rawfile') add('base', rawFilesIn(path));
      else if (name !== 'resfile') add(name, [...elementsIn(join(path, 'element')), ...mediaIn(join(path, 'media'))]);
    }
  }
  return table;
}

/** Follows references such as `$string:title`, for what has to be known before the app runs. It prefers `base`. */
export function defaultValue(table: ResourceTable, text: string | undefined): unknown {
  const folders = [table.get('base'), ...table.values()];
  const seen = new Set<unknown>();
  let value: unknown = text;
  while (typeof value === 'string' && REFERENCE.test(value)) {
    if (seen.has(value)) return undefined;
    seen.add(value);
    const key = value.slice(1).replace(':', '.');
    value = folders.find((values) => values?.has(key))?.get(key);
  }
  return value;
}

function elementsIn(folder: string): Map<string, unknown> {
  const values = new Map<string, unknown>();
  for (const file of filesIn(folder).filter((name) => extname(name) === '.json')) {
    const json = readJson(join(folder, file));
    for (const [type, read] of Object.entries(ELEMENTS)) {
      for (const element of json.get(type).optional?.items() ?? []) {
        const [name, value] = [element.get('name').name(), read(element.get('value'))];
        const key = `${type}.${name}`;
        if (values.has(key) && JSON.stringify(values.get(key)) !== JSON.stringify(value)) {
          throw element.fault(`The ${type} "${name}" already has another value in this folder. Remove one of the two.`);
        }
        values.set(key, value);
      }
    }
  }
  return values;
}

/** A `.json` file here describes a layered image, which a browser cannot show. */
function mediaIn(folder: string): [string, ResourceFile][] {
  return filesIn(folder)
    .filter((file) => extname(file) !== '.json')
    .map((file) => [`media.${parse(file).name}`, new ResourceFile(join(folder, file))]);
}

function rawFilesIn(folder: string): [string, ResourceFile][] {
  return filesIn(folder).map((file) => [`rawfile.${file}`, new ResourceFile(join(folder, file))]);
}

/** An Image or an ImageBitmap may name one by its path from the `ets` folder. */
function imagesAmongCode(folder: string): [string, ResourceFile][] {
  return filesIn(folder)
    .filter((file) => /\.(png|jpe?g|gif|webp|bmp|svg)$/i.test(file))
    .map((file) => [`ets.${file}`, new ResourceFile(join(folder, file))]);
}

function checked(
  field: JsonField,
  expected: string,
  form: RegExp,
  convert: (text: string) => unknown = String,
): unknown {
  const text = typeof field.value === 'object' ? '' : String(field.value).trim();
  if (REFERENCE.test(text)) return text;
  if (!form.test(text)) throw field.mustBe(expected);
  return convert(text);
}
