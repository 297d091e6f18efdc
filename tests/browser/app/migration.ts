/** Moves a player's progress from PersistentStorage to PersistenceV2. Each `slot` has keys of its own. */

import { AppStorage, ObservedV2, PersistenceV2, PersistentStorage, Trace, Type } from 'arkstage';

@ObservedV2
class Place {
  @Trace map = '';
  @Trace floor = 0;
}

@ObservedV2
class Progress {
  @Trace coins = 0;
  @Type(Place) @Trace place = new Place();
}

@ObservedV2
class Upgrade {
  @Trace done = false;
}

export function progressOf(slot: string) {
  return PersistenceV2.globalConnect({ type: Progress, key: `${slot}_v2`, defaultCreator: () => new Progress() });
}

/** Tells whether there was anything to do. */
export function migrate(slot: string): boolean {
  const upgrade = PersistenceV2.globalConnect({ type: Upgrade, key: slot, defaultCreator: () => new Upgrade() });
  if (upgrade.done) return false;
  const coins = takeFromV1(`${slot}_coins`, 0);
  const { map, floor } = takeFromV1(`${slot}_place`, { map: 'start', floor: 0 });
  const progress = progressOf(slot);
  progress.coins = coins;
  progress.place.map = map;
  progress.place.floor = floor;
  upgrade.done = true;
  return true;
}

function takeFromV1<T>(key: string, fallback: T): T {
  PersistentStorage.persistProp(key, fallback);
  const value = AppStorage.get<T>(key);
  PersistentStorage.deleteProp(key);
  return value;
}
