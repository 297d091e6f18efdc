import type { Context } from '../../binding/context.ts';
import { LoopWatch } from '../../features/loops/loop-watch.ts';
import { NoteTaking } from '../../features/lost-updates/note-taking.ts';
import { RemovalWatch } from '../../features/removed-objects/removal-watch.ts';
import type { Route } from '../../protocol/lobby.ts';
import type { Claim } from '../../protocol/stamp.ts';
import { Connection } from '../../sync/connection.ts';
import type { ConnectionListener } from '../../sync/connection-states.ts';

/** Starts to join the app, with the features that watch over every context that shares its state. */
export function joinApp(context: Context, route: Route, claim: Claim, listener: ConnectionListener): Connection {
  context.part(LoopWatch);
  context.part(RemovalWatch);
  context.part(NoteTaking);
  context.connection = new Connection(context.replica, route, claim, listener);
  return context.connection;
}
