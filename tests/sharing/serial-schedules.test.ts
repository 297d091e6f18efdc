/** Random serial handlers have to end as some one-at-a-time order would. */

import { AppStorage, onError, transaction, UIAbility } from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';
import { failuresAmong } from '../support/scenarios.ts';
import { perform, runs, sleep, someSteps, WITH_OUTAGES } from '../support/schedules.ts';

const FIRST = { order: '', x: 1, y: 2, items: [] };
const HANDLERS = ['call', 'call', 'timer', 'burst', 'event', 'newWant', 'transaction', 'transactionInPage', 'noise'];
const [OVERSTAYED, WRITES_LOST, GONE] = [9900024, 9900015, 16000011];

/** Each write depends on what was read, so no two of these commute. Returns what it has read. */
function effect({ get, set }, { index, numbers }) {
  const seen = JSON.stringify(Object.keys(FIRST).map(get));
  const [from, to] = numbers[0] % 2 ? ['x', 'y'] : ['y', 'x'];
  set('order', `${get('order')} ${index}`);
  set(to, (get(from) * 31 + get(to) + numbers[1]) % 1_000_003);
  if (numbers[2] % 3) get('items').splice(get('x') % (get('items').length + 1), 0, index);
  else get('items').pop();
  return seen;
}

const inStore = { get: (key) => AppStorage.get(key), set: (key, value) => AppStorage.set(key, value) };

/** By its index, each step that has run in the present scenario, with what it read. */
let ran = new Map();
let errors = [];
const handle = (step) => void ran.set(step.index, { step, seen: effect(inStore, step) });
const noteErrors = () => void onError((error) => errors.push(error.code));

/** Its last attempt is the one that counts. */
const transact = (step) => transaction(() => [AppStorage.get('noise'), handle(step)]);

/** Plain writes, against which a transaction needs a lease of its own. */
async function makeNoise() {
  for (let n = 0; n < 15; n++) {
    AppStorage.setOrCreate('noise', Math.random());
    await sleep(2);
  }
}

class Worker extends UIAbility {
  onCreate() {
    noteErrors();
  }
  onNewWant(want) {
    handle(want.parameters.step);
  }
  call = handle;
  transaction = transact;
  timer = (step) => new Promise((done) => setTimeout(() => done(handle(step)), step.numbers[3] % 5));
  burst = (step) => Promise.all([0.25, 0.5, 0.75].map((part) => this.timer({ ...step, index: step.index + part })));
  event = (step) => this.context.getApplicationContext().eventHub.emit('step', step);
}

class Listener extends UIAbility {
  onCreate() {
    noteErrors();
    this.context.getApplicationContext().eventHub.on('step', handle);
  }
}

const abilities = { Worker: { ability: Worker }, Listener: { ability: Listener } };

/** With `excuses`, a run passes if a page has been told that exclusiveness or writes were lost. */
const scenario = (excuses) => async (sim) => {
  const steps = someSteps([...HANDLERS, ...HANDLERS, 'close'], 24);
  [ran, errors] = [new Map(), []];
  const crew = [];
  while (crew.length < 3) {
    const tab = await sim.tab();
    await tab.run(noteErrors);
    crew.push({ tab, worker: await tab.start(Worker), listener: await tab.start(Listener), isClosed: false });
  }
  const [{ tab: survivor }] = crew;
  await survivor.run(() => Object.entries(structuredClone(FIRST)).map((entry) => AppStorage.setOrCreate(...entry)));
  await sim.settle();
  if (errors.some((code) => excuses.includes(code))) return;

  const start = ({ tab, worker, listener }, step) => {
    if (step.action === 'transactionInPage') return tab.run(() => transact(step));
    if (step.action === 'noise') return tab.run(makeNoise);
    if (step.action === 'newWant') return tab.start(Worker, { parameters: { step } });
    // The listener's own call is answered after it has had the event.
    return worker.remote[step.action](step).then(
      () => step.action === 'event' && listener.remote.none().catch(() => {}),
    );
  };
  await perform(steps, async (step) => {
    const member = crew[step.who];
    if (step.action !== 'close') return start(member, step).catch((error) => errors.push(error.code));
    member.isClosed = member.tab !== survivor;
    if (member.isClosed) await member.tab.close();
  });
  await sim.settle();
  await sleep(100);
  await sim.settle();
  if (errors.some((code) => excuses.includes(code))) return;
  expect(errors.filter((code) => ![OVERSTAYED, GONE, 9900005].includes(code))).toEqual([]);

  const final = JSON.parse(await survivor.run(() => JSON.stringify(Object.keys(FIRST).map(inStore.get))));
  const order = final[0].split(' ').slice(1).map(Number);
  const model = structuredClone(FIRST);
  const inModel = { get: (key) => model[key], set: (key, value) => Object.assign(model, { [key]: value }) };
  for (const index of order) expect(ran.get(index).seen).toBe(effect(inModel, ran.get(index).step));
  expect(final).toEqual(Object.values(model));
  // A closed tab's last writes may have died with a hub.
  const owed = [...ran.values()].filter(({ step }) => !crew[step.who].isClosed).map(({ step }) => step.index);
  expect(order).toEqual(expect.arrayContaining(owed));
};

test('serial handlers and transactions end as one at a time would, under faults', async () => {
  await explore({ ...runs(30), faults: true, serial: true, abilities }, scenario([]));
});

test('under faults that cut contexts off, they do so or a page is told', async () => {
  await explore({ ...runs(15), faults: WITH_OUTAGES, serial: true, abilities }, scenario([OVERSTAYED, WRITES_LOST]));
});

test('parallel handlers fail the same check', async () => {
  expect(await failuresAmong({ runs: 4, abilities }, scenario([]))).toBeGreaterThan(0);
});
