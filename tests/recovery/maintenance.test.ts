import { AppStorage, PersistentStorage } from 'arkstage';
import { expect, test } from 'vitest';
import { eraseThrough } from '../../src/core/app/erase.ts';
import { valueOnDisk } from '../support/read-disk.ts';
import { catchWarnings } from '../support/warnings.ts';
import { MOVES, situationOf } from './maintenance/moves.ts';
import { type Maintenance, MaintenanceTrial, openList } from './maintenance/trial.ts';
import { faultFor } from './oracles.ts';
import { search } from './search.ts';

const LIMITS = { deaths: Number(process.env.DEATHS ?? 2), kills: Number(process.env.KILLS ?? 1) };

const listOn = (rows) => valueOnDisk(rows, 'prop:list') ?? [];
const isOld = (item) => item === item.toLowerCase();
/** Undefined if the old tab has been killed. */
const oldTabOf = ({ old, apps }) =>
  old.thread.isDead ? undefined : { reason: apps.get(old).status.reason, list: old.run(() => AppStorage.get('list')) };

const erasure: Maintenance = {
  options: {},
  operate: (trial, page) => eraseThrough(page.route, trial.app.random),
  isWhole: (rows) => rows.has('stamp') !== listOn(rows).some(isOld),
  async check(trial) {
    const [list, hasUnsavedKey] = await trial.openNewcomer();
    const old = oldTabOf(trial);
    const isErased = trial.app.disk.records.has('stamp');
    return {
      'an erasure resolved, and the disk was not erased': trial.operation?.is === 'resolved' && !isErased,
      'erased data came back': isErased && (list.some(isOld) || hasUnsavedKey),
      'data was lost without an erasure':
        !isErased && !list.includes(trial.write?.is === 'resolved' ? 'late' : 'first'),
      'the old tab goes on, or keeps its data': isErased && !!old && (old.reason !== 'erased' || !!old.list),
    };
  },
};

function capitalize() {
  PersistentStorage.persistProp('runs', 0);
  AppStorage.set('runs', AppStorage.get('runs') + 1);
  const items = openList().map((item) => item.toUpperCase());
  AppStorage.set('list', items);
}

const migration: Maintenance = {
  options: { version: 2, migrations: { 2: capitalize } },
  operate: (trial, page) => trial.startApp(page),
  isWhole: (rows) =>
    listOn(rows).every((item) => isOld(item) !== rows.has('stamp')) && rows.has('prop:runs') === rows.has('stamp'),
  async check(trial) {
    const [list] = await trial.openNewcomer();
    await trial.settle();
    const old = oldTabOf(trial);
    return {
      'the step did not take effect exactly once': valueOnDisk(trial.app.disk.records, 'prop:runs') !== 1,
      'an item was not migrated, or was doubled': list.some(isOld) || new Set(list).size < list.length,
      'a saved item was lost': !list.includes('FIRST') || (trial.write?.is === 'resolved' && !list.includes('LATE')),
      'the old tab goes on, or shows new data': !!old && (old.reason !== 'outdated' || !old.list.every(isOld)),
    };
  },
};

async function judge(trial: MaintenanceTrial) {
  await trial.settle();
  const findings = {
    ...(await trial.maintenance.check(trial)),
    'the operation failed': trial.operation?.is === 'rejected',
    'the disk held a mixture of old and new': trial.wasDiskMixed,
    'an item that was saved afterwards was lost': trial.hasNewItem && !listOn(trial.app.disk.records).includes('NEW'),
  };
  return Object.keys(findings).filter((fault) => findings[fault]);
}

test.for(Object.entries({ erasure, migration }))(
  'no schedule has a fault: %s',
  async ([, maintenance], { annotate }) => {
    catchWarnings();
    const rules = { start: () => MaintenanceTrial.start(maintenance), moves: MOVES, situationOf, judge, faultFor };
    const { schedules, faults } = await search(rules, LIMITS);
    await annotate(`${schedules} schedules`);
    expect(faults).toEqual({});
    // A search that stopped early would find nothing too.
    expect(schedules).toBeGreaterThan(300 * LIMITS.deaths);
  },
);
