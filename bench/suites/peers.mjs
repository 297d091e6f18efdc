// arkstage beside its peers. A sample is the milliseconds for one step.
import { figure, printHeading, printRow, times, verdict } from '../report.mjs';
import { median, SCALE, sampleTabs } from '../rounds.mjs';

const ns = (ms) => `${figure(ms * 1e6)} ns`;
const us = (ms) => `${figure(ms * 1e3)} µs`;
const millis = (ms) => `${figure(ms)} ms`;
const perSecond = (ms) => `${figure(1000 / ms)}/s`;

// A target compares the first contender's time with that of the fastest of `peers`.
const timeAtMost = (limit, ...peers) => ({
  peers,
  judge: (ours, theirs, name) => [
    `${times(ours / theirs)} the time of ${name}, at most ${limit}`,
    ours / theirs <= limit,
  ],
});
const rateAtLeast = (limit, ...peers) => ({
  peers,
  judge: (ours, theirs, name) => [
    `${times(theirs / ours)} the rate of ${name}, at least ${limit}`,
    theirs / ours >= limit,
  ],
});

const rateBeside = (peer) => ({
  peers: [peer],
  judge: (ours, theirs, name) => [`${times(theirs / ours)} the rate of ${name}`],
});

/** The setup of each contender, by its name. */
const among = (names, setup, ...args) =>
  Object.fromEntries(names.map((name) => [name, [setup, name.toLowerCase().split(' ').at(-1), ...args]]));

const REPLICATING = ['arkstage', 'bare', 'Yjs', 'TinyBase', 'Comlink'];
const LOCKS = 'Web Locks + Comlink';
const COUNTING = ['arkstage', LOCKS, 'idb-keyval'];
const OBSERVING = ['arkstage', 'MobX', 'alien-signals'];
const SAVED_KEYS = Math.round(10_000 * SCALE);

const WORKLOADS = {
  read: [
    '`AppStorage.get`, 1,000 keys',
    among(['arkstage', 'Map', 'Yjs', 'TinyBase', 'Comlink'], 'reading'),
    ns,
    [timeAtMost(1.5, 'Map')],
  ],
  latency: [
    'A write, until a watcher in another ability runs',
    among(REPLICATING, 'latency'),
    us,
    [timeAtMost(1.3, 'bare'), timeAtMost(1, 'Yjs', 'TinyBase')],
  ],
  throughput: [
    '30,000 writes over 1,000 keys, 100 a task, until seen elsewhere',
    among([...REPLICATING, 'YKeyValue'], 'throughput'),
    perSecond,
    [rateAtLeast(0.7, 'bare'), rateAtLeast(2, 'Yjs', 'YKeyValue')],
  ],
  transactions: [
    '4 abilities × 500 awaited transactions on one counter',
    among([...COUNTING, 'bare'], 'counting', 'addInTurn'),
    perSecond,
    [rateAtLeast(3, ...COUNTING.slice(1))],
  ],
  'transactions-at-once': [
    'The same, not awaited one by one',
    among(COUNTING, 'counting', 'addAtOnce'),
    perSecond,
    [rateAtLeast(25, ...COUNTING.slice(1))],
  ],
  serial: [
    '4 serial abilities × 500 handlers that add one, each caused by the last',
    { arkstage: ['counting', 'serial', 'addInHandlers'], [LOCKS]: ['counting', 'comlink', 'addInTurn'] },
    perSecond,
    [rateAtLeast(2.5, LOCKS)],
  ],
  'serial-calls': [
    'The same, each an awaited call from the page',
    { arkstage: ['counting', 'serial', 'addPlainly'], [LOCKS]: ['counting', 'comlink', 'addOne'] },
    perSecond,
    [rateBeside(LOCKS)],
  ],
  'serial-alone': [
    '5,000 such handlers in a lone serial ability',
    {
      arkstage: ['counting', 'serial', 'addInHandlers', 1, 5000],
      parallel: ['counting', 'arkstage', 'addInHandlers', 1, 5000],
    },
    us,
    [timeAtMost(1.1, 'parallel')],
  ],
  'serial-click': [
    'One call that adds one, to two idle serial abilities in turn',
    { arkstage: ['handling', 'serial'], parallel: ['handling', 'arkstage'] },
    us,
    [rateBeside('parallel')],
  ],
  save: [
    `${SAVED_KEYS.toLocaleString('en')} changed persisted keys, until \`saved()\``,
    among(['arkstage', 'strict IndexedDB'], 'saving', SAVED_KEYS),
    millis,
    [timeAtMost(0.2, 'strict IndexedDB')],
  ],
  field: [
    'One field in a shared list of 10,000 objects, until a watcher runs',
    { arkstage: ['fieldLatency', 10_000], 'a list of 10': ['fieldLatency', 10] },
    us,
    [timeAtMost(2, 'a list of 10')],
  ],
  trace: [
    'A `@Trace` write, with its `@Computed` and an observer run',
    among(OBSERVING, 'observing', 'observe'),
    ns,
    [timeAtMost(1, 'MobX')],
  ],
  'trace-read': [
    'Many such writes in one run, each followed by a read of the `@Computed`',
    among(OBSERVING, 'observing', 'compute'),
    ns,
    [timeAtMost(1, 'MobX')],
  ],
  'trace-write': ['Many such writes in one run', among(OBSERVING, 'observing', 'write'), ns, [timeAtMost(1, 'MobX')]],
  start: [
    'Starting an ability, with no state',
    among(['arkstage', 'an empty worker'], 'starting'),
    millis,
    [timeAtMost(3, 'an empty worker')],
  ],
};

let hasHeading = false;

async function compare(browser, [title, setups, unit, targets]) {
  const names = Object.keys(setups);
  const samples = await sampleTabs(browser, Object.values(setups));
  const medians = Object.fromEntries(names.map((name, index) => [name, median(samples[index])]));
  const results = targets.map(({ peers, judge }) => {
    const [best] = peers.toSorted((a, b) => medians[a] - medians[b]);
    const [words, isMet] = judge(medians.arkstage, medians[best], best);
    return isMet === undefined ? `${words}, no target` : `${words}: ${verdict(isMet)}`;
  });
  const peers = names.slice(1).map((name) => `${name} ${unit(medians[name])}`);
  if (!hasHeading) printHeading('Beside its peers', ['Workload', 'arkstage', 'Peers', 'Ratio and target']);
  hasHeading = true;
  printRow([title, unit(medians.arkstage), peers.join(', '), results.join('; ')]);
}

export default Object.fromEntries(
  Object.entries(WORKLOADS).map(([name, workload]) => [name, (browser) => compare(browser, workload)]),
);
