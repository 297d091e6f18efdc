/**
 * Abilities in several tabs work without pause while hubs, abilities and tabs are killed, and at last the browser.
 * For a long run: KILLS=100 SEED=2 npm run soak. LIMIT_SECONDS bounds each mode.
 */

import { setTimeout as pause } from 'node:timers/promises';
import { expect, onTestFailed, onTestFinished } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { auditDisk, auditReplica } from './audit.ts';
import { figures } from './figures.ts';
import { Fleet } from './fleet.ts';
import { Ledger } from './ledger.ts';
import { KILLS, LIMIT_SECONDS, planKills, SEED } from './plan.ts';
import { listenForTexts } from './socket-server.ts';
import { Witness } from './witness.ts';
import { readReplica, rest, work } from './workload.ts';

/** One fault tends to bring thousands with it. */
const expectNone = (faults: string[], where: string) =>
  expect.soft(faults.slice(0, 10), `${faults.length} faults ${where}`).toEqual([]);

/** Every survivor has to get going again, or one that is stuck could be killed before anybody noticed. */
async function recover(fleet, ledger, progress) {
  const [now, survivors] = [Date.now(), fleet.abilities.map((ability) => fleet.nameOf(ability))];
  progress.idle = () => ledger.idleSince(now, survivors);
  await Promise.all([fleet.refill(), ledger.until(() => !progress.idle().length)]);
}

async function carryOut(plan, fleet, ledger, progress) {
  for (const [index, step] of plan.entries()) {
    const kill = () => pause(step.pauseMs).then(() => fleet.kill(step.kind, step.victim));
    if (!fleet.canSpare(step.kind)) step.when = 'at full strength';
    if (step.when === 'at full strength') await recover(fleet, ledger, progress);
    progress.stage = `kill ${index + 1} (${step.kind}, ${step.when})`;
    await Promise.all([kill(), step.when === 'during the refill' && fleet.refill()]);
  }
  // Twice, so that there are commits after the last kill even if no ability has survived it.
  await recover(fleet, ledger, progress);
  await recover(fleet, ledger, progress);
}

async function checkReplicas(fleet, ledger, mode) {
  await Promise.all(fleet.abilities.map((ability) => ability.run(rest)));
  await ledger.until(() => fleet.abilities.every((ability) => ledger.writer(fleet.nameOf(ability)).hasRested));
  await fleet.addTab();
  const contexts = [...fleet.tabs, ...fleet.abilities];
  const replicas = await Promise.all(contexts.map((context) => context.run(readReplica)));
  const differing = contexts.filter((_, index) => replicas[index] !== replicas[0]);
  expect
    .soft(
      differing.map((context) => fleet.nameOf(context)),
      'replicas unlike the first',
    )
    .toEqual([]);
  expectNone(auditReplica(JSON.parse(replicas[0]), ledger), 'in the replicas');
  for (const tab of fleet.tabs) {
    expect.soft(await tab.run(({ app }) => app.status)).toEqual({ state: 'connected', storage: 'disk', mode });
  }
}

/** The crash has to come in mid-work, or everything would have been written long before. */
async function checkBrowserCrash(browser, fleet, ledger) {
  const writers = fleet.abilities.map((ability) => `${fleet.nameOf(ability)}-again`);
  await Promise.all(fleet.abilities.map((ability, index) => ability.run(work, writers[index])));
  await ledger.until(() => writers.every((writer) => ledger.writer(writer).saves.length >= 3));
  for (const writer of writers) ledger.killing(writer);
  await fleet.crash();

  const disk = await (await Witness.open(browser)).disk();
  expectNone(auditDisk(disk, ledger), 'on disk after the crash of the browser');
  const { books } = JSON.parse(await (await fleet.addTab()).run(readReplica));
  expect.soft(JSON.stringify(books.slice(0, 2)) === disk.books, 'the app loads what is on disk').toBe(true);
}

test.for(['shared-worker', 'elected-worker'])(
  `%s: nothing is lost or doubled in ${KILLS} kills with seed ${SEED}`,
  { timeout: LIMIT_SECONDS * 1000 },
  async (mode, { browser }) => {
    const began = Date.now();
    const ledger = new Ledger();
    const server = await listenForTexts((text) => ledger.record(JSON.parse(text)));
    onTestFinished(server.close);
    const fleet = new Fleet(browser, mode, ledger, server.url);
    const plan = planKills();
    const progress = { stage: 'the start', idle: () => [] };
    onTestFailed(() =>
      console.log(`It got as far as ${progress.stage}. Idle loops: ${progress.idle().join(', ') || 'none'}.`),
    );

    await fleet.start();
    await carryOut(plan, fleet, ledger, progress);
    progress.stage = 'the final checks';
    await checkReplicas(fleet, ledger, mode);
    for (const [index, { disk }] of fleet.hubKills.entries()) {
      if (disk) expectNone(auditDisk(disk, ledger), `on disk after hub kill ${index + 1}`);
    }
    await checkBrowserCrash(browser, fleet, ledger);

    for (const tab of fleet.tabs) fleet.collectErrors(tab);
    expectNone(ledger.problems, 'reported by the contexts');
    console.log(figures({ mode, plan, fleet, ledger, seconds: (Date.now() - began) / 1000 }));
  },
);
