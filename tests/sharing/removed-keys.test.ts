/** A key of PersistenceV2 leaves nothing behind when it is removed. */

import { PersistenceV2, transaction } from 'arkstage';
import { expect, test } from 'vitest';
import { collectGarbage } from '../support/contexts.ts';
import { appWith } from '../support/steered-app.ts';

class Item {}

const WAYS = {
  'by this context': (here, _, connect, remove) => here.complete(async () => [connect(), remove()]),
  'by another': async (here, there, connect, remove) => {
    await here.complete(async () => connect());
    await there.complete(async () => remove());
  },
  'in the transaction that connected it': (here, _, connect, remove) =>
    here.complete(() => transaction(() => void [connect(), remove()])),
  'by a rollback': (here, _, connect) =>
    here.complete(() => transaction(() => connect().noSuchMethod()).catch(() => {})),
};

/** What a context keeps for an open record includes the app's `defaultSubCreator`, which shows whether it is kept. */
test.each(Object.entries(WAYS))('PersistenceV2 forgets a key that is removed %s', async (_, removeSomehow) => {
  const [app, here, there] = await appWith(2);
  let creator: WeakRef<object>;
  const connect = () => {
    const defaultSubCreator = () => new Item();
    creator = new WeakRef(defaultSubCreator);
    return PersistenceV2.globalConnect({ type: Array, key: 'list', defaultCreator: () => [], defaultSubCreator });
  };
  await removeSomehow(here, there, connect, () => PersistenceV2.remove('list'));
  await app.wait();
  await collectGarbage();
  expect([creator.deref(), here.run(PersistenceV2.keys)]).toEqual([undefined, []]);
});
