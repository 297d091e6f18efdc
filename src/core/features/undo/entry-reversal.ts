import { ABSENT } from '../../base/identity.ts';
import { valueToWrite } from '../../binding/recording/list-mirror.ts';
import type { EntryEdit } from '../../binding/recording/mirror.ts';
import type { TableMirror } from '../../binding/recording/table-mirror.ts';
import { writeEntry } from '../../observe/access.ts';
import type { Claim, Overwrites } from './overwrites.ts';
import type { IsStuck, Passage, Reversal } from './reversal.ts';

type Entry = EntryEdit & { claim: Claim };

/** Gives fields, Map entries, Set members, a Date or binary data their old values. */
export class EntryReversal implements Reversal {
  readonly mirror: TableMirror;
  readonly #entries: Entry[];

  constructor(mirror: TableMirror, entries: EntryEdit[], overwrites: Overwrites) {
    this.mirror = mirror;
    this.#entries = entries.map((entry) => ({ ...entry, claim: overwrites.claim(mirror, entry.slot.key) }));
  }

  /** Only a new key counts. An entry that gets another value is more often a pointer, such as to the selected item. */
  arrivals(): Passage[] {
    return this.#entries
      .filter(({ before }) => before === ABSENT)
      .map(({ slot, now }) => ({ value: now, stands: () => this.mirror.holds(slot.key, now) }));
  }

  departures(): Passage[] {
    return this.#entries
      .filter(({ now }) => now === ABSENT)
      .map((entry) => ({
        value: entry.before,
        stands: () => this.#stands(entry) || this.mirror.holds(entry.slot.key, entry.before),
      }));
  }

  isPossible(isStuck: IsStuck): boolean {
    return this.#entries.some((entry) => this.#isDue(entry, isStuck));
  }

  apply(isStuck: IsStuck): void {
    const { observable } = this.mirror;
    const { raw, kind } = observable;
    for (const { slot, before } of this.#entries.filter((entry) => this.#isDue(entry, isStuck))) {
      if (kind === 'opaque') {
        writeEntry(raw, kind, slot.key, before);
        observable.changedUnseen();
      } else {
        observable.put(slot.key, kind === 'set' && before !== ABSENT ? true : valueToWrite({ value: before }));
      }
    }
  }

  #isDue(entry: Entry, isStuck: IsStuck): boolean {
    const { before, now } = entry;
    return this.#stands(entry) && !(before === ABSENT && isStuck(now)) && !(now === ABSENT && isStuck(before));
  }

  #stands({ slot, now, claim }: Entry): boolean {
    return !claim.isOverwritten && this.mirror.holds(slot.key, now);
  }
}
