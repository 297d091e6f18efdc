// @vitest-environment happy-dom
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';

test("beside a DOM, the window's navigator has locks during a scenario, which take that window's signals", async () => {
  const before = [navigator, navigator.locks, AbortSignal.timeout];
  const { userAgent } = navigator;
  await explore({ runs: 5 }, async (sim) => {
    const [a, b] = [await sim.context(), await sim.context()];
    await a.run(() => void window.navigator.locks.request('x', () => new Promise(() => {})));
    await sim.settle();
    const wait = () => navigator.locks.request('x', { signal: AbortSignal.timeout(60_000) }, () => {});
    const error = await b.run(wait).catch((reason) => reason);
    expect([error.name, error instanceof DOMException]).toEqual(['TimeoutError', true]);
    expect(await a.run(() => navigator.userAgent)).toBe(userAgent);
  });
  for (const [n, now] of [navigator, navigator.locks, AbortSignal.timeout].entries()) expect(now).toBe(before[n]);
});
