// What a page cannot do for itself. `session` is a DevTools session with the whole browser.
import { setTimeout as pause } from 'node:timers/promises';

const QUIET = { intervalMs: 200, cpuMs: 30, deadlineMs: 15_000 };

/** The bytes on a context's heap and in its backing stores, after it has been collected. */
export async function heapBytes(send) {
  // The second takes what the first left to finalizers.
  for (let pass = 0; pass < 2; pass++) await send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await send('Runtime.getHeapUsage');
  return usedSize + backingStorageSize;
}

export function browserTools(session) {
  let cpuByProcess = new Map();

  async function targetsOf(type) {
    return (await session.send('Target.getTargets')).targetInfos.filter((target) => target.type === type);
  }

  /** Playwright has no session for a worker, so its commands are wrapped in the browser's. */
  async function withWorker({ targetId }, work) {
    const { sessionId } = await session.send('Target.attachToTarget', { targetId });
    const calls = [];
    const onMessage = (event) => {
      if (event.sessionId !== sessionId) return;
      const { id, result, error } = JSON.parse(event.message);
      if (error) calls[id]?.reject(new Error(error.message));
      else calls[id]?.resolve(result);
    };
    session.on('Target.receivedMessageFromTarget', onMessage);
    try {
      return await work(
        (method, params) =>
          new Promise((resolve, reject) => {
            const message = JSON.stringify({ id: calls.push({ resolve, reject }) - 1, method, params });
            session.send('Target.sendMessageToTarget', { sessionId, message }).catch(reject);
          }),
      );
    } finally {
      session.off('Target.receivedMessageFromTarget', onMessage);
      await session.send('Target.detachFromTarget', { sessionId });
    }
  }

  /** It goes by process, or one that has ended would take its whole time out of the sum. */
  async function cpuSinceLastLook() {
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    const before = cpuByProcess;
    cpuByProcess = new Map(processInfo.map(({ id, cpuTime }) => [id, cpuTime * 1000]));
    return [...cpuByProcess].reduce((sum, [id, ms]) => sum + Math.max(0, ms - (before.get(id) ?? 0)), 0);
  }

  return {
    /** Ends an app's hub without warning, and gives the `Date.now()` at which it did. */
    async killHub(app) {
      const hub = (await targetsOf('shared_worker')).find(({ title }) => title.includes(app));
      if (!hub) throw new Error(`The app ${app} has no SharedWorker.`);
      const killedAt = Date.now();
      await session.send('Target.closeTarget', { targetId: hub.targetId });
      return killedAt;
    },

    /** A hub outlives its last tab, and keeps its data for that long. Call this when no tab is open. */
    async endHubs() {
      for (let hubs = await targetsOf('shared_worker'); hubs.length; hubs = await targetsOf('shared_worker')) {
        // It may have just ended by itself.
        for (const { targetId } of hubs) await session.send('Target.closeTarget', { targetId }).catch(() => {});
        await pause(50);
      }
    },

    /** For the worker whose global `mark` has this value. */
    async workerHeapBytes(mark) {
      for (const worker of await targetsOf('worker')) {
        const bytes = await withWorker(worker, async (send) => {
          const { result } = await send('Runtime.evaluate', { expression: 'globalThis.mark' });
          return result.value === mark && heapBytes(send);
        });
        if (bytes) return bytes;
      }
      throw new Error('No worker has that mark.');
    },

    /** Waits until the browser is nearly idle. Gives the CPU time of all its processes since the last call, in ms. */
    async cpuUntilQuiet() {
      let total = await cpuSinceLastLook();
      for (let waited = 0; waited < QUIET.deadlineMs; waited += QUIET.intervalMs) {
        await pause(QUIET.intervalMs);
        const ms = await cpuSinceLastLook();
        total += ms;
        if (ms <= QUIET.cpuMs) break;
      }
      return total;
    },
  };
}
