import { ABSENT } from '../../base/identity.ts';
import { valueToWrite } from '../../binding/recording/list-mirror.ts';
import type { EntryEdit } from '../../binding/recording/mirror.ts';
import type { TableMirror } from '../../binding/recording/table-mirror.ts';
import { writeEntry } from '../../observe/access.ts';
import type { Reversal, Since } from './reversal.ts';

/** Gives fields, Map entries, Set members, a Date or binary data their old values. */
export class EntryReversal implements Reversal {
  readonly mirror: TableMirror;
  readonly #entries: EntryEdit[];
  readonly #since: Since;

  constructor(mirror: TableMirror, entries: EntryEdit[], since: Since) {
    this.mirror = mirror;
    this.#entries = entries;
    this.#since = since;
  }

  get isPossible(): boolean {
    return this.#entries.some((entry) => this.#stands(entry));
  }

  takenObjects(): unknown[] {
    return [];
  }

  apply(): void {
    const { observable } = this.mirror;
    const { raw, kind } = observable;
    for (const { slot, before } of this.#entries.filter((entry) => this.#stands(entry))) {
      if (kind === 'opaque') {
        writeEntry(raw, kind, slot.key, before);
        observable.changedUnseen();
      } else {
        observable.put(slot.key, kind === 'set' && before !== ABSENT ? true : valueToWrite({ value: before }));
      }
    }
  }

  #stands({ slot: { key }, now }: EntryEdit): boolean {
    // An entry that was removed and added again has a new slot.
    const slot = this.mirror.slotAt(key);
    return this.mirror.holds(key, now) && !(slot && this.#since.wasOverwritten(slot));
  }
}
