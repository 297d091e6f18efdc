import { appStopped } from '../base/errors.ts';
import { type Random, randomName } from '../base/platform.ts';
import { deferred, ignore } from '../base/waiting.ts';
import { Context } from '../binding/context.ts';
import type { Route } from '../protocol/lobby.ts';
import { Connection } from '../sync/connection.ts';

/** No data has this version. So the hub refuses the caller, and sends it none of what is about to be erased. */
const NO_VERSION = { version: 0 };

/** Has the hub erase the data, and asks the next hub if that one dies. Resolves with the data's new generation. */
export async function eraseThrough(route: Route, random: Random): Promise<string> {
  const generation = randomName(random);
  const erased = deferred();
  const connection = new Connection(new Context(random).replica, route, NO_VERSION, {
    problem: ignore,
    async refused(_, hub) {
      if (await hub.call('erase', [generation])) erased.resolve();
      return NO_VERSION;
    },
  });
  await Promise.race([erased.promise, connection.joined]);
  connection.close(appStopped());
  return generation;
}
