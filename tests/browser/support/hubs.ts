/** Ways to get at the hub's worker, which runs no code of the app's. */

import { randomUUID } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, inject } from 'vitest';
import { waitAtGate } from '../app/wait-at-gate.ts';

export async function sharedWorkers(browser) {
  const { targetInfos } = await (await browser.devtools()).send('Target.getTargets');
  return targetInfos.filter(({ type }) => type === 'shared_worker');
}

/** Ends every SharedWorker without warning, as an operating system would. */
export async function killHub(browser) {
  const [devtools, targets] = [await browser.devtools(), await sharedWorkers(browser)];
  expect(targets).not.toEqual([]);
  await Promise.all(targets.map(({ targetId }) => devtools.send('Target.closeTarget', { targetId })));
}

/** Serves `source` beside the test app, under a name that no other test has. */
export function servedScript(source: string) {
  const url = `${randomUUID()}.js`;
  const file = join(inject('appFolder'), 'dist', url);
  const restore = () => writeFileSync(file, source);
  restore();
  return { url, restore, remove: () => rmSync(file) };
}

function takeOrders() {
  const orders = new BroadcastChannel('orders');
  orders.onmessage = ({ data }) =>
    Array.isArray(data) && orders.postMessage(void new Function(`return ${data[0]}`)()(data[1]));
}

/** A copy of the hub, for `hubUrl`, that first runs `prelude` and can be reached with `inHub`. */
export function hubCopy(prelude = () => {}) {
  const hub = createRequire(join(inject('appFolder'), 'page.ts')).resolve('arkstage/hub');
  return servedScript(`self.waitAtGate = ${waitAtGate};(${takeOrders})();(${prelude})();${readFileSync(hub, 'utf8')}`);
}

/** Runs `work` in the worker of a `hubCopy`. */
export function inHub(tab, work, argument?) {
  const send = (_, order) =>
    new Promise((done) => {
      const orders = new BroadcastChannel('orders');
      orders.onmessage = () => done(orders.close());
      orders.postMessage(order);
    });
  return tab.run(send, [String(work), argument]);
}

/** Makes a `hubCopy` stand still `during` or `after` its next write to the disk, until the gate opens. */
export function stallHub(tab, moment: 'during' | 'after', gate) {
  const stall = ([moment, url]) => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...args) {
      IDBObjectStore.prototype.put = put;
      const request = put.apply(this, args);
      const wait = () => globalThis.waitAtGate(url);
      if (moment === 'during') queueMicrotask(wait);
      else this.transaction.addEventListener('complete', wait, { capture: true });
      return request;
    };
  };
  return inHub(tab, stall, [moment, gate.url]);
}
