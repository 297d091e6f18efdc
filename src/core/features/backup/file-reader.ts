import { BusinessError, describe, messageOf } from '../../base/errors.ts';
import { ID_MARK, type Id, KINDS, type Kind } from '../../base/kinds.ts';
import { Graph } from '../../graph/graph.ts';
import { AREAS, type Area, recordName } from '../../graph/record-names.ts';
import { encodePrimitive, isId, type Wire } from '../../graph/wire.ts';
import { DEEP_MARK } from '../../observe/classes/names.ts';
import { asInteger, asList, asObject, asString, type Json, primitiveFromJson } from './json-values.ts';
import { linesOf } from './lines.ts';
import { type Bytes, fromBase64, isBinaryKind, opaqueFromJson } from './opaque-values.ts';
import { type Quarantined, recordTable } from './record-table.ts';
import { damagedFile, demand } from './refusals.ts';

/** No store's id and no context's ids start like this, so a file can name neither. */
const FILE_ID = `${ID_MARK}#`;
/** `connect` and `remove` take no longer key, so such a record could never be opened or removed. */
const MAX_V2_KEY_LENGTH = 1023;

/** An opaque value whose line has been read. Its bytes are on the lines that follow. */
interface Unfinished {
  id: Id;
  kind: string;
  className: string;
  json: Json;
  pieces: Bytes[];
  line: number;
}

/**
 * Reads an export into a graph of its own, as the hub's loader would read the disk. The file is untrusted, so all that
 * goes into the graph is built here from checked parts. Call `checkEnvelope` first.
 */
export class FileReader {
  readonly #graph = new Graph();
  /** For each object that is referred to, the first line that does so. */
  readonly #mentions = new Map<Id, number>();
  /** The objects that keys hold, each with its line. */
  readonly #tops = new Map<Id, number>();
  #unfinished: Unfinished | undefined;
  /** The number of the line that an error is about. */
  #line = 0;

  async read(file: Blob): Promise<Graph> {
    try {
      await this.#readLines(file);
      this.#checkEach(this.#mentions, (id) => this.#graph.knows(id), 'it refers to an object that is missing');
      this.#checkEach(this.#tops, (id) => this.#graph.nodeOf(id)?.kind !== 'function', 'a key cannot hold a function');
      return this.#graph;
    } catch (error) {
      throw error instanceof BusinessError ? error : damagedFile(`line ${this.#line}: ${messageOf(error)}`);
    }
  }

  async #readLines(file: Blob): Promise<void> {
    let [count, isFirst, hasEnded] = [0, true, false];
    for await (const lines of linesOf(file)) {
      for (const text of lines) {
        this.#line = ++count;
        if (!text) continue;
        const json = asObject(JSON.parse(text), 'it');
        if (this.#unfinished && !('bytes' in json)) await this.#finish(this.#unfinished);
        demand(!hasEnded, 'it follows an end marker');
        if (isFirst) isFirst = false;
        else if ('end' in json) hasEnded = true;
        else if ('bytes' in json) this.#addBytes(json);
        else if ('store' in json) this.#addKey(json);
        else this.#addObject(json);
      }
    }
  }

  #addKey(json: Json): void {
    const { persistentStorage, persistenceV2 } = this.#graph.stores;
    const [key, value] = [asString(json.key, '"key"'), this.#toWire(json.value)];
    if (isId(value)) this.#tops.set(value, this.#line);
    if (json.store === 'PersistentStorage') {
      demand(!persistentStorage.has(key), `the key ${describe(key)} is there twice`);
      demand(typeof value !== 'bigint', 'a key cannot hold a bigint');
      this.#graph.put(persistentStorage, key, value);
      return;
    }
    demand(json.store === 'PersistenceV2', `${describe(json.store)} is not a store`);
    demand(AREAS.includes(json.area as Area), `${describe(json.area)} is not an area`);
    demand(key && key.length <= MAX_V2_KEY_LENGTH, `the key is not 1 to ${MAX_V2_KEY_LENGTH} characters long`);
    demand(isId(value), 'a key of PersistenceV2 must hold an object');
    const name = recordName(json.area as Area, key);
    demand(!persistenceV2.has(name), `the key ${describe(key)} is there twice`);
    const labels = Object.entries(asObject(json.shapes, '"shapes"'));
    const shapes = labels.map(([label, shape]): [string, string] => [label, asShape(shape)]);
    const quarantined = asList(json.quarantined, '"quarantined"').map((each) => this.#toQuarantined(each));
    const id = `${FILE_ID}record${persistenceV2.size}`;
    this.#graph.define(recordTable(id, value, { shapes, quarantined }));
    this.#graph.put(persistenceV2, name, id);
  }

  #toQuarantined(json: unknown): Quarantined {
    const { owner, type, field, value } = asObject(json, 'a quarantined value');
    demand(typeof type === 'string' && /^\w+$/.test(type), '"type" is not one word');
    const id = owner === undefined ? undefined : this.#toWire(owner);
    demand(id === undefined || isId(id), '"owner" is not an object');
    return { owner: id, type, field: asString(field, '"field"'), value: this.#toWire(value) };
  }

  #addObject(json: Json): void {
    const { class: name = '', observed = false } = json;
    const [id, kind] = [FILE_ID + asInteger(json.id, '"id"'), asString(json.kind, '"kind"')];
    demand(!this.#graph.knows(id), `the object ${json.id} is there twice`);
    demand(typeof observed === 'boolean', '"observed" is not true or false');
    const className = (observed ? DEEP_MARK : '') + asString(name, '"class"');
    if (kind === 'opaque' || !KINDS.includes(kind as Kind)) {
      this.#unfinished = { id, kind, className, json, pieces: [], line: this.#line };
    } else {
      this.#graph.define([id, kind as Kind, className, this.#contentsOf(kind as Kind, json), 0]);
    }
  }

  #contentsOf(kind: Kind, { fields, items, entries, members, time }: Json): Wire[] {
    if (kind === 'array') return asList(items, '"items"').map(this.#toWire);
    if (kind === 'date') return ['time', asTime(time)];
    const contents: Wire[] = [];
    if (kind === 'set') {
      for (const member of asList(members, '"members"')) contents.push(this.#toWire(member), true);
    } else if (kind === 'map') {
      for (const entry of asList(entries, '"entries"')) {
        demand(Array.isArray(entry) && entry.length === 2, 'an entry is not a key and a value');
        contents.push(this.#toWire(entry[0]), this.#toWire(entry[1]));
      }
    } else if (kind !== 'function') {
      for (const [name, value] of Object.entries(asObject(fields, '"fields"')))
        contents.push(name, this.#toWire(value));
    }
    return contents;
  }

  #addBytes({ bytes }: Json): void {
    demand(this.#unfinished && isBinaryKind(this.#unfinished.kind), 'its bytes belong to no object');
    this.#unfinished.pieces.push(fromBase64(asString(bytes, '"bytes"')));
  }

  async #finish({ id, kind, className, json, pieces, line }: Unfinished): Promise<void> {
    const next = this.#line;
    this.#line = line;
    this.#graph.define([id, 'opaque', className, ['value', await opaqueFromJson(kind, json, pieces)], 0]);
    this.#unfinished = undefined;
    this.#line = next;
  }

  readonly #toWire = (json: unknown): Wire => {
    const ref = (json as Json | null | undefined)?.ref;
    if (ref === undefined) return encodePrimitive(primitiveFromJson(json));
    const id = FILE_ID + asInteger(ref, '"ref"');
    if (!this.#mentions.has(id)) this.#mentions.set(id, this.#line);
    return id;
  };

  #checkEach(lines: Map<Id, number>, isValid: (id: Id) => boolean, problem: string): void {
    for (const [id, line] of lines) {
      this.#line = line;
      demand(isValid(id), problem);
    }
  }
}

/** A shape is stored as it is, so one that started like an id would be a reference. */
function asShape(json: unknown): string {
  demand(typeof json === 'string' && /^\w/.test(json), 'a shape is not the name of a type');
  return json;
}

function asTime(json: unknown): number {
  if (json === null) return Number.NaN;
  const date = new Date(asString(json, '"time"'));
  demand(date.toJSON() === json, '"time" is not in the form of toISOString');
  return date.getTime();
}
