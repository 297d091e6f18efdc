import { checkString, describe } from '../../base/errors.ts';
import { MAX_BYTES, overLimit } from '../../base/limits.ts';
import { KEYS } from '../../observe/signal-names.ts';
import { SignalMap, subscribesToStores } from '../../signals/signal.ts';
import { forgetTentativeResults } from '../../signals/tentative.ts';
import { finishWrite } from '../../signals/write-end.ts';
import type { WriteScope } from '../../sync/write-scope.ts';
import { Cell, checkStorable } from './cell.ts';

/** The keys and cells behind a LocalStorage. `SharedStore` extends it for AppStorage. */
export class CellStore {
  protected readonly cells: Map<string, Cell>;
  /** A signal for whether each key exists, and one under KEYS for the list of keys. */
  protected readonly signals = new SignalMap(subscribesToStores);

  constructor(cells = new Map<string, Cell>()) {
    this.cells = cells;
  }

  find(key: string): Cell | undefined {
    const cell = this.cells.get(key) ?? this.findUnread(key);
    this.signals.track(key);
    this.noteRead(key);
    return cell;
  }

  has(key: string): boolean {
    return this.find(key) !== undefined;
  }

  get(key: string): unknown {
    const cell = this.find(key);
    if (!cell) this.wasRead(key);
    return cell?.get();
  }

  set(key: string, value: unknown): boolean {
    const cell = this.find(key);
    cell?.set(value);
    return cell !== undefined;
  }

  setOrCreate(key: string, value: unknown): void {
    if (this.set(key, value)) return;
    this.create(key, value, false);
    finishWrite();
  }

  findOrCreate(key: string, defaultValue: unknown): Cell {
    return this.find(key) ?? this.create(key, defaultValue, true);
  }

  delete(key: string): boolean {
    if (!this.has(key) || this.isHeld(key)) return false;
    this.remove(key);
    finishWrite();
    return true;
  }

  clear(): boolean {
    const keys = [...this.keys()];
    if (keys.some((key) => this.isHeld(key))) return false;
    for (const key of keys) this.remove(key);
    finishWrite();
    return true;
  }

  keys(): IterableIterator<string> {
    return this.trackedKeys().keys() as IterableIterator<string>;
  }

  size(): number {
    return this.trackedKeys().size;
  }

  /** Called before a write, and throws to refuse it. Returns the value that the cell should hold. */
  accept(_cell: Cell, value: unknown, _isChange: boolean): unknown {
    return value;
  }

  subscribersChanged(_cell: Cell): void {}

  /** The open write scope, if this store is shared. A LocalStorage has none. */
  get scope(): WriteScope | undefined {
    return undefined;
  }

  /** Tells an open write scope, and loop detection, that the key was read. */
  noteRead(_key: string): void {}

  /** Tells lost-update detection that the app has asked for the key's value. */
  wasRead(_key: string): void {}

  /** Called for a key that has no cell. */
  protected findUnread(key: string): Cell | undefined {
    checkKey(key);
    return undefined;
  }

  protected trackedKeys(): ReadonlyMap<unknown, unknown> {
    this.signals.track(KEYS);
    return this.cells;
  }

  protected isHeld(key: string): boolean {
    return (this.cells.get(key)?.subscribers ?? 0) > 0;
  }

  protected create(key: string, value: unknown, _isDefault: boolean): Cell {
    checkStorable(key, value);
    this.keyChanged(key);
    return this.addCell(key, value);
  }

  protected addCell(key: string, value: unknown): Cell {
    const cell = new Cell(key, value, this);
    this.cells.set(key, cell);
    return cell;
  }

  protected remove(key: string): void {
    this.dropCell(key);
  }

  protected dropCell(key: string): void {
    const cell = this.cells.get(key);
    if (cell) cell.owner = undefined;
    this.cells.delete(key);
    this.keyChanged(key);
  }

  protected keyChanged(key: string): void {
    forgetTentativeResults();
    if (this.scope) return;
    this.signals.changed(key);
    this.signals.changed(KEYS);
  }
}

export function checkKey(key: unknown): asserts key is string {
  checkString(key, 'A storage key');
  if (key.length <= MAX_BYTES) return;
  throw overLimit(
    `The storage key that starts with ${describe(key)} takes more than ${MAX_BYTES / 2 ** 20} MB`,
    'Use a short name, and store the data as a value.',
  );
}
