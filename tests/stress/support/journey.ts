import { expect } from 'vitest';
import { endTerm, termOf } from './targets.ts';

const sync = ({ synced }) => synced();
const save = ({ saved }) => saved();

/** Prints how long each step took if TIMINGS is set. */
export async function step(name: string, work) {
  const start = performance.now();
  const result = await work();
  if (process.env.TIMINGS) console.log(`${name}: ${Math.round(performance.now() - start)} ms`);
  return result;
}

/**
 * Takes what `write` stores in a page to an ability, through the hub's death to another ability, and over a restart of
 * the browser. In each place `read` must give `expected`. Both get `argument`.
 */
export async function expectToSurvive(browser, { write, read, argument, expected, isPersisted = true }) {
  const expectIn = async (place, context) =>
    expect(await step(`read ${place}`, () => context.run(read, argument)), place).toEqual(expected);
  const tab = await browser.tab();
  const reader = await tab.start();
  const term = await termOf(tab);

  await step('write', () => tab.run(write, argument));
  await step('save', () => tab.run(save));
  await step('share', () => reader.run(sync));
  await expectIn('in an ability', reader);
  expect(await termOf(tab), 'a busy hub stays in office').toBe(term);

  await endTerm(browser, tab);
  await step('take over', () => tab.run(save));
  const nextTerm = await termOf(tab);
  await expectIn('from the next hub', await step('join', () => tab.start()));
  await reader.run(sync);
  expect(await termOf(tab), 'so does its successor').toBe(nextTerm);
  expect(tab.errors).toEqual([]);
  if (!isPersisted) return;

  await browser.quit();
  const nextRun = await step('start again', () => browser.tab());
  await expectIn('in the next run', nextRun);
  expect(nextRun.errors).toEqual([]);
}
