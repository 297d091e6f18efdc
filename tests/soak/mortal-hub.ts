/**
 * The hub's script with a way to kill it. When the browser ends a worker, the task under way finishes first, so every
 * change has reached all contexts or none. A process that dies is less tidy, and only then are receipts needed.
 */

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';

export const HUB_URL = './mortal-hub.js';

function awaitOrders() {
  const { locks } = navigator;
  const request = locks.request.bind(locks);
  const ownLocks = new Set();
  let order: { moment: string; count: number } | undefined;
  let isDead = false;

  locks.request = (name, options, callback) => {
    if (options.mode !== 'shared' && !options.steal) ownLocks.add(name);
    return request(name, options, callback);
  };

  /** The rest of the task still runs, but can no longer send or write anything. */
  function die() {
    isDead = true;
    IDBDatabase.prototype.transaction = undefined;
    self.close();
  }

  for (const { prototype } of [MessagePort, BroadcastChannel]) {
    const { postMessage } = prototype;
    prototype.postMessage = function (message, ...rest) {
      if (isDead) return;
      postMessage.call(this, message, ...rest);
      // Changes travel as arrays, and the answers to calls such as `saved` as objects.
      const moment = Array.isArray(message) ? 'in mid-relay' : 'after an answer';
      if (order?.moment === moment && order.count-- === 0) die();
    };
  }

  self.orders = new BroadcastChannel('kill the hub');
  self.orders.onmessage = ({ data }) => {
    if (order || !ownLocks.has(data.lock)) return;
    order = data;
    // The moment may never come, for one if no ability is left.
    setTimeout(die, data.moment === 'between tasks' ? 0 : 500);
  };
}

export function publishMortalHub() {
  const app = inject('appFolder');
  const hub = readFileSync(join(app, 'node_modules/arkstage/dist/hub.js'), 'utf8');
  writeFileSync(join(app, 'dist', HUB_URL), `(${awaitOrders})();\n${hub}`);
}
