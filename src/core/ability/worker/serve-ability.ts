import type { Site } from '../../base/browser-platform.ts';
import { type BusinessError, badArgument, ErrorCode } from '../../base/errors.ts';
import { abilityLock } from '../../base/lock-names.ts';
import type { Cancel, Platform, Port } from '../../base/platform.ts';
import type { Context } from '../../binding/context.ts';
import type { Connection } from '../../sync/connection.ts';
import { CausalChannel } from '../common/causal-channel.ts';
import { joinApp } from '../common/join-app.ts';
import type { AbilityCalls } from '../common/protocol.ts';
import { UIAbility } from '../common/ui-ability.ts';
import { type PageChannel, RunningAbility } from './running-ability.ts';

export type AbilityLoader = () => Promise<{ default: new () => UIAbility }>;

/** Makes `context` an ability that does what the page at the other end of `port` says. */
export function serveAbility(
  port: Port,
  load: AbilityLoader,
  context: Context,
  platformAt: (site: Site) => Platform,
): void {
  // The page's calls come in a fixed order, which sets each of these before it is used.
  let platform: Platform;
  let connection: Connection;
  let running: RunningAbility;
  let Ability: new () => UIAbility;
  /** The lock by which the page knows that this worker lives. */
  let lock: string | undefined;
  let holding: Promise<Cancel> | undefined;

  const serve: AbilityCalls = {
    async load(identity, system) {
      running = new RunningAbility(context, page, identity, system);
      lock = abilityLock(identity.id);
      await Promise.all([connection.joined, holdLock()]);
      Ability = (await load())?.default;
      if (!(Ability?.prototype instanceof UIAbility)) {
        throw badArgument("The default export of an ability's module", 'a class that extends UIAbility', Ability);
      }
    },
    create: (want, launchParam) => running.create(Ability, want, launchParam),
    newWant: (want, launchParam) => running.lifecycle?.newWant(want, launchParam),
    setForeground: (inFront) => running.lifecycle?.setForeground(inFront),
    destroy: () => running.destroy(),
    configure: (system) => running.application.update(system),
    emit: (event, args) => running.application.events.deliver(event, args),
    invoke: (method, ...args) => running.invoke(method, args),
  };

  // The page logs the hub's failures, so an ability reports them only to its own listeners. Lost writes are always
  // reported, since the page does not know of them.
  const reportIfHeard = (error: BusinessError): void => {
    if (context.reporter.hasListeners || error.code === ErrorCode.WritesLost) context.reporter.report(error);
  };

  // Release every lock. A page in the back/forward cache is evicted if another context asks for a lock that it holds.
  const sleep = (): void => {
    connection.sleep();
    holding?.then((release) => release());
    holding = undefined;
  };

  const holdLock = async (): Promise<void> => {
    if (!lock) return;
    holding ??= platform.locks.hold(lock);
    await holding;
    page.post(['arkstage:awake']);
  };

  const wake = (): void => {
    connection.wake();
    holdLock();
  };

  const page: PageChannel = new CausalChannel(port, {
    serve,
    causality: () => connection.barriers,
    onMessage(message) {
      if (message[0] === 'arkstage:sleep') sleep();
      if (message[0] === 'arkstage:wake') wake();
      if (message[0] === 'arkstage:input') running.window.content?.receive(message[1]);
      if (message[0] !== 'arkstage:site') return;
      platform = platformAt(message[1]);
      // Only a page can reach a SharedWorker, so it passes this worker's ports on.
      connection = joinApp(context, page.connect, platform, { problem: reportIfHeard });
    },
  });
  page.post(['arkstage:ready']);
}
