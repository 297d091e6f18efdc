import type { Platform } from '../../base/platform.ts';
import type { Context } from '../../binding/context.ts';
import { LoopWatch } from '../../features/loops/loop-watch.ts';
import { NoteTaking } from '../../features/lost-updates/note-taking.ts';
import { RemovedObjects } from '../../features/removed-objects/removed-objects.ts';
import type { Connect } from '../../protocol/lobby.ts';
import { Connection } from '../../sync/connection.ts';
import type { ConnectionListener } from '../../sync/connection-states.ts';

/** Starts to join the app, with the features that watch over every context that shares its state. */
export function joinApp(
  context: Context,
  connect: Connect,
  platform: Platform,
  listener: ConnectionListener,
): Connection {
  context.part(LoopWatch);
  context.part(RemovedObjects);
  context.part(NoteTaking);
  context.connection = new Connection(context.replica, connect, platform, listener);
  return context.connection;
}
