// Whether a cost follows the change, and not the data beside it. SCALE multiplies the data, but not the small controls.
import { randomUUID } from 'node:crypto';
import { totalmem } from 'node:os';
import { figure, printHeading, printRow, times, verdict } from '../report.mjs';
import { interleave, median, ROUNDS, SCALE, sampleTabs } from '../rounds.mjs';

const MAIL_BYTES = 450;
const MAILS = Math.round(20_000 * SCALE);
const HEAVY_ROUNDS = Math.min(ROUNDS, 3);
const LONG_TASK_MS = 50;
/** Each of 23 contexts holds the data, and more than once while it is being sent. */
const MAX_RECOVERY_BYTES = Math.min(150e6, totalmem() / 160);

const millis = (ms) => `${figure(ms)} ms`;
const megabytes = (bytes) => `${figure(bytes / 1e6)} MB`;
const whole = (count) => count.toLocaleString('en');
const column = (samples, name) => samples.map((sample) => sample[name]);
const inRounds = (rounds) => (rounds < ROUNDS ? ` (${rounds} of ${ROUNDS} rounds)` : '');
const DATA = megabytes(MAILS * MAIL_BYTES);

const atMost = (limit) => (ratio) => `at most ${limit}: ${verdict(ratio <= limit)}`;
const below = (limit) => (ratio) => `below ${limit}: ${verdict(ratio < limit)}`;
const noTarget = () => 'no target';

let hasHeading = false;

function report(title, ours, [name, control], judge, { unit = millis, note } = {}) {
  if (!hasHeading) printHeading('Large data', ['Workload', 'arkstage', 'Control', 'Ratio and target']);
  hasHeading = true;
  const ratio = ours / control;
  const result = note ? `${unit(ours)} (${note})` : unit(ours);
  printRow([title, result, `${name} ${unit(control)}`, `${times(ratio)}, ${judge(ratio)}`]);
}

/** Takes turns between two tabs that stay open. */
async function compare(browser, title, setup, [name, controlSetup], judge) {
  const [ours, control] = (await sampleTabs(browser, [setup, controlSetup])).map(median);
  await browser.endHubs();
  report(title, ours, [name, control], judge);
}

/** Takes one sample in a new tab, and leaves no hub running. */
async function sampleOnce(browser, setup) {
  const tab = await browser.open(...setup);
  const sample = await tab.sample().finally(tab.close);
  await browser.endHubs();
  return sample;
}

function sampleFreshTabs(browser, setups, rounds = ROUNDS) {
  return interleave(
    setups.map((setup) => () => sampleOnce(browser, setup)),
    rounds,
  );
}

function saveField(browser) {
  const title = `One field of ${whole(MAILS)} persisted mails, until \`saved()\``;
  return compare(browser, title, ['savingField', MAILS], ['20 mails', ['savingField', 20]], atMost(2));
}

async function coldStart(browser) {
  const apps = [
    [randomUUID(), 0, 0, 0],
    [randomUUID(), MAILS, 0, 0],
    [randomUUID(), MAILS, 200, 20],
  ];
  const row = [randomUUID(), MAILS];
  for (const app of apps) await sampleOnce(browser, ['leavingMails', ...app]);
  await sampleOnce(browser, ['leavingRow', ...row]);
  const setups = [...apps.map((app) => ['coldStart', ...app]), ['readingRow', ...row]];
  const [empty, fresh, edited, read] = (await sampleFreshTabs(browser, setups)).map(median);
  const control = ['a bare read of one row', read];
  const note = `on top of ${millis(empty)}`;
  report(`What ${DATA} that nobody opens adds to a cold start`, fresh - empty, control, atMost(2), { note });
  report('The same after 200 saved edits and 20 saved pushes', edited - empty, control, noTarget, { note });
}

function startBeside(browser) {
  const title = `Starting an ability beside ${DATA} that it does not read`;
  return compare(browser, title, ['startingBeside', MAILS], ['no data', ['startingBeside', 0]], atMost(2));
}

function hubChange(browser) {
  const title = `A change of hub with ${DATA}, until 8 abilities have committed`;
  return compare(browser, title, ['changingHub', MAILS], ['no data', ['changingHub', 0]], atMost(3));
}

async function longList(browser) {
  const length = Math.round(100_000 * SCALE);
  for (const [edit, words] of Object.entries({ queue: '`push` with `shift`', swap: 'A swap of far-apart items' })) {
    const title = `${words} in ${whole(length)} items, until \`synced()\``;
    const control = ['1,000 items', ['editingList', edit, 1000]];
    await compare(browser, title, ['editingList', edit, length], control, atMost(4));
  }
}

async function besideSaves(browser) {
  const [samples] = await sampleTabs(browser, [['besideSaving', MAILS]], HEAVY_ROUNDS);
  await browser.endHubs();
  const [idle, busy] = ['idle', 'busy'].map((name) => column(samples, name).flat());
  const worst = (latencies) => millis(latencies.reduce((a, b) => Math.max(a, b)));
  const title = `An unrelated transaction, while ${DATA} is edited, saved and compacted${inRounds(HEAVY_ROUNDS)}`;
  const note = `at worst ${worst(busy)}; idle, ${worst(idle)}`;
  report(title, median(busy), ['idle', median(idle)], atMost(3), { note });
}

async function unreadHeap(browser) {
  const [samples] = await sampleFreshTabs(browser, [['unreadHeap', MAILS]], HEAVY_ROUNDS);
  const titles = {
    running: `The heap that an ability gains for ${DATA} that it has not read`,
    later: 'The same in an ability that starts afterwards',
  };
  for (const [name, title] of Object.entries(titles)) {
    const control = ['as JSON', samples[0].encoded];
    report(title + inRounds(HEAVY_ROUNDS), median(column(samples, name)), control, atMost(1.5), { unit: megabytes });
  }
}

async function recoveryCpu(browser) {
  const wanted = 50e6 * SCALE;
  const bytes = Math.min(wanted, MAX_RECOVERY_BYTES);
  // One write may not be of any size, so the mails are under several keys.
  const folders = Math.ceil(bytes / 50e6);
  const setup = ['recoveryCpu', folders, Math.round(bytes / folders / MAIL_BYTES)];
  const { recovering, starting } = await sampleOnce(browser, setup);
  const size = megabytes(bytes) + (bytes < wanted ? `, capped from ${megabytes(wanted)}` : '');
  const title = `CPU time for 20 idle abilities to recover from the hub's death, with ${size}${inRounds(1)}`;
  report(title, recovering, ['starting them', starting], below(1));
}

async function pageTask(browser) {
  const [samples] = await sampleFreshTabs(browser, [['pageBesideWrite', MAILS]]);
  const long = column(samples, 'longestTask').filter(Boolean);
  const longest = long.length ? Math.max(...long) : Math.min(LONG_TASK_MS, Math.max(...column(samples, 'longestGap')));
  const note = `${long.length ? '' : 'or less; '}a long task in ${long.length} of ${samples.length} rounds`;
  const title = `The longest task in a page that does not read it, when an ability writes ${DATA}`;
  report(title, longest, ['the limit', LONG_TASK_MS], atMost(1), { note });
}

export default {
  'save-field': saveField,
  'cold-start': coldStart,
  'start-beside': startBeside,
  'hub-change': hubChange,
  'long-list': longList,
  'beside-saves': besideSaves,
  'unread-heap': unreadHeap,
  'recovery-cpu': recoveryCpu,
  'page-task': pageTask,
};
