import { BusinessError, ErrorCode, messageOf } from '../../base/errors.ts';
import { type Id, type Kind, mapValues } from '../../base/kinds.ts';
import { parsePropName, parseRecordName } from '../../graph/record-names.ts';
import { type Definition, decodePrimitive, isId, type Wire } from '../../graph/wire.ts';
import { withoutDeepMark } from '../../observe/classes/names.ts';
import { firstLine, lastLine } from './envelope.ts';
import { type Inventory, placeOfKey, placeOfObject, type SavedKey } from './inventory.ts';
import { type Json, primitiveToJson } from './json-values.ts';
import { LineWriter, MAX_LINE_LENGTH } from './lines.ts';
import { base64Of, isBinaryKind, opaqueToJson } from './opaque-values.ts';
import { demand } from './refusals.ts';
import type { DataOwner } from './saved-data.ts';

/** JSON allows these in a string, but some editors and line readers take them for line breaks. */
const UNUSUAL_LINE_BREAKS = /[\u0085\u2028\u2029]/g;

/** Writes an export, as docs/export-format.md describes it. */
export class FileWriter {
  readonly #inventory: Inventory;
  readonly #lines = new LineWriter();
  /** A file numbers its objects, so equal data gives an equal file, whichever contexts made the objects. */
  readonly #numbers = new Map<Id, number>();

  constructor(inventory: Inventory) {
    this.#inventory = inventory;
    for (const id of inventory.objects.keys()) this.#numbers.set(id, this.#numbers.size);
  }

  async write(owner: DataOwner): Promise<Blob> {
    this.#addLine(firstLine(owner));
    for (const key of this.#inventory.keys) {
      try {
        this.#addKey(key);
      } catch (cause) {
        throw cannotExport(placeOfKey(key.name), cause);
      }
    }
    for (const object of this.#inventory.objects.values()) {
      const { definition } = object;
      try {
        if (definition[1] === 'opaque') await this.#addOpaque(definition);
        else this.#addObject(definition);
      } catch (cause) {
        throw cannotExport(placeOfObject(object), cause);
      }
    }
    this.#addLine(lastLine(this.#lines.checksum));
    return this.#lines.toBlob('application/x-ndjson');
  }

  #addKey({ name, value, notes }: SavedKey): void {
    if (!notes) {
      this.#addLine({ store: 'PersistentStorage', key: parsePropName(name), value: this.#toJson(value) });
      return;
    }
    const quarantined = notes.quarantined.map((each) => ({
      ...each,
      owner: each.owner && this.#toJson(each.owner),
      value: this.#toJson(each.value),
    }));
    const shapes = Object.fromEntries(notes.shapes);
    this.#addLine({
      store: 'PersistenceV2',
      ...parseRecordName(name),
      value: this.#toJson(value),
      shapes,
      quarantined,
    });
  }

  #addObject(definition: Definition): void {
    const [, kind, , contents] = definition;
    const json = kind === 'date' ? contents : mapValues(kind, contents, this.#toJson);
    this.#addLine(Object.assign(this.#headOf(definition), contentsToJson(kind, json)));
  }

  async #addOpaque(definition: Definition): Promise<void> {
    const value = definition[3][1] as object;
    const json = await opaqueToJson(value);
    this.#addLine(Object.assign(this.#headOf(definition), json));
    if (isBinaryKind(json.kind as string)) for await (const bytes of base64Of(value)) this.#addLine({ bytes });
  }

  /** JSON leaves out the fields that are undefined. */
  #headOf([id, kind, className]: Definition): Json {
    const name = withoutDeepMark(className);
    return { id: this.#numbers.get(id), kind, class: name || undefined, observed: name !== className || undefined };
  }

  readonly #toJson = (wire: Wire): unknown =>
    isId(wire) ? { ref: this.#numbers.get(wire) } : primitiveToJson(decodePrimitive(wire));

  #addLine(json: object): void {
    const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    const line = JSON.stringify(json).replace(UNUSUAL_LINE_BREAKS, escaped);
    demand(line.length < MAX_LINE_LENGTH, 'it is too large for one line of the file');
    this.#lines.add(line);
  }
}

function contentsToJson(kind: Kind, contents: unknown[]): Json {
  if (kind === 'array') return { items: contents };
  if (kind === 'date') return { time: new Date(contents[1] as number) };
  const entries: [unknown, unknown][] = [];
  for (let index = 0; index < contents.length; index += 2) entries.push([contents[index], contents[index + 1]]);
  if (kind === 'map') return { entries };
  if (kind === 'set') return { members: entries.map(([member]) => member) };
  return kind === 'function' ? {} : { fields: Object.fromEntries(entries) };
}

function cannotExport(place: string, cause: unknown): BusinessError {
  return new BusinessError(
    ErrorCode.UnsupportedValue,
    `${place} cannot be exported: ${messageOf(cause)}. Replace it, or keep it outside the saved data.`,
    { cause },
  );
}
