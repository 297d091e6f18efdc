import { startApp } from 'arkstage/host';
import { runAbility } from 'arkstage/worker';
import type Notes from './Notes.ts';
import worker from './Notes.ts?ability';
import type Shop from './Shop.ts';
import { Item } from './Shop.ts';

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

const shop = await app.startAbility<Shop>({ abilityName: 'Shop' });
(await shop.remote.buy(new Item())).total satisfies number;

runAbility(() => import('./Notes.ts'));
