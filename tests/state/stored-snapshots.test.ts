/** The parts of a snapshot that a store would otherwise adopt as they are. */

import { AppStorage, Monitor, ObservedV2, registerClass, snapshot, Trace } from 'arkstage';
import { expect, test } from 'vitest';
import { endOfTask } from '../support/contexts.ts';

function storedAgain(value) {
  const taken = snapshot(value);
  return [AppStorage.setAndRef('doc', taken).get(), taken];
}

test('Set members and Map keys are copied, and stay one object with their other uses', () => {
  const member = { tags: [] };
  const [doc, taken] = storedAgain({ set: new Set([1, member, 2]), map: new Map([[member, member]]), member });
  doc.member.tags.push('a');
  expect([[...doc.set], doc.map.size, doc.map.get(doc.member)]).toEqual([[1, { tags: ['a'] }, 2], 1, { tags: ['a'] }]);
  expect([...taken.set]).toEqual([1, { tags: [] }, 2]);
});

test('bytes, errors and instances of a class with private fields are copied', () => {
  class Vault {
    #code = 7;
    opened = 0;
    peek() {
      return this.#code;
    }
  }
  registerClass(Vault, 'Vault');
  const [doc, taken] = storedAgain({ bytes: Uint8Array.of(1), error: new Error('a'), vault: new Vault() });
  doc.bytes[0]++;
  doc.error.message = 'b';
  doc.vault.opened++;
  expect([doc.bytes[0], doc.error.message, doc.vault.opened]).toEqual([2, 'b', 1]);
  expect([taken.bytes[0], taken.error.message, taken.vault.opened]).toEqual([1, 'a', 0]);
});

test('a V2 instance is observed again, and its monitors run', async () => {
  const heard = [];
  @ObservedV2
  class Lamp {
    @Trace level = 0;
    @Monitor('level') changed() {
      heard.push(this.level);
    }
  }
  const [[lamp]] = storedAgain([new Lamp()]);
  await endOfTask();
  lamp.level = 3;
  await endOfTask();
  expect(heard).toEqual([3]);
});
