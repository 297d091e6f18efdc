import type { Context } from '../context.ts';
import { type BusinessError, badArgument } from '../errors.ts';
import type { Platform, Port } from '../platform.ts';
import { CausalChannel } from '../protocol/causal-channel.ts';
import { lifeLock } from '../protocol/messages.ts';
import { Connection } from '../replica/connection.ts';
import type { AbilityCalls } from './protocol.ts';
import { type PageChannel, RunningAbility } from './running-ability.ts';
import { UIAbility } from './ui-ability.ts';

export type AbilityLoader = () => Promise<{ default: new () => UIAbility }>;

/** Makes `context` an ability that does what the page at the other end of `port` says. */
export function serveAbility(port: Port, load: AbilityLoader, context: Context, platform: Platform): void {
  // The page's calls come in a fixed order, which sets each of these before it is used.
  let connection: Connection;
  let running: RunningAbility;
  let Ability: new () => UIAbility;

  const serve: AbilityCalls = {
    async join(identity, system) {
      running = new RunningAbility(context, page, identity, system);
      await Promise.all([connection.joined, platform.locks.hold(lifeLock(identity.id))]);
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

  // The page hears of the hub's troubles too, and one line in the console is enough.
  const reportIfHeard = (error: BusinessError): void => {
    if (context.reporter.hasListeners) context.reporter.report(error);
  };

  const page: PageChannel = new CausalChannel(port, {
    serve,
    causality: () => connection,
    onMessage([type, hubPort]) {
      if (type !== 'arkstage:hub') return;
      connection = new Connection(context.replica, hubPort, platform, { problem: reportIfHeard, lost: reportIfHeard });
      context.connection = connection;
    },
  });
  page.post(['arkstage:ready']);
}
