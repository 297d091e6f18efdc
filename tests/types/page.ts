import { startApp } from 'arkstage/host';
import { runAbility } from 'arkstage/worker';
import type Notes from './Notes.ts';
import worker from './Notes.ts?ability';

const app = await startApp({ bundleName: 'com.example.notes', abilities: { Notes: { worker } } });
const { remote } = await app.startAbility<Notes>({ abilityName: 'Notes' });

remote.add('milk') satisfies Promise<number>;
// @ts-expect-error Arguments keep their types.
remote.add(1);
// @ts-expect-error Fields are not reachable.
remote.storage;
// @ts-expect-error Nor are lifecycle callbacks.
remote.onCreate;
// @ts-expect-error The import is a function that makes a Worker, not `any`.
worker satisfies string;

runAbility(() => import('./Notes.ts'));
