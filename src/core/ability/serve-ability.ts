import type { Site } from '../browser-platform.ts';
import { Connection } from '../connection/connection.ts';
import type { Context } from '../context.ts';
import { type BusinessError, badArgument, ErrorCode } from '../errors.ts';
import { abilityLock } from '../locks/names.ts';
import type { Cancel, Platform, Port } from '../platform.ts';
import { CausalChannel } from '../protocol/causal-channel.ts';
import type { AbilityCalls } from './protocol.ts';
import { type PageChannel, RunningAbility } from './running-ability.ts';
import { UIAbility } from './ui-ability.ts';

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
  /** Given up in the back/forward cache, from which any look at the app's locks would evict a page that holds one. */
  let lock: { name: string; release: Promise<Cancel> } | undefined;
  const hold = (name: string): Promise<Cancel> => {
    lock = { name, release: platform.locks.hold(name) };
    return lock.release;
  };

  const serve: AbilityCalls = {
    async join(identity, system) {
      running = new RunningAbility(context, page, identity, system);
      await Promise.all([connection.joined, hold(abilityLock(identity.id))]);
    },
    async load() {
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

  // The page hears of the hub's troubles too, and one line in the console is enough. A loss is this context's own.
  const reportIfHeard = (error: BusinessError): void => {
    if (context.reporter.hasListeners || error.code === ErrorCode.WritesLost) context.reporter.report(error);
  };

  const page: PageChannel = new CausalChannel(port, {
    serve,
    causality: () => connection,
    onMessage(message) {
      if (message[0] === 'arkstage:sleep') {
        connection.sleep();
        lock?.release.then((release) => release());
      }
      if (message[0] === 'arkstage:wake') {
        connection.wake();
        if (lock) hold(lock.name).then(() => page.post(['arkstage:awake']));
      }
      if (message[0] !== 'arkstage:site') return;
      platform = platformAt(message[1]);
      // Only a page can reach a SharedWorker, so it passes this worker's ports on.
      connection = new Connection(context.replica, page.connect, platform, { problem: reportIfHeard });
      context.connection = connection;
    },
  });
  page.post(['arkstage:ready']);
}
