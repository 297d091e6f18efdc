import type { Site } from '../../base/browser-platform.ts';
import { type BusinessError, badArgument, ErrorCode } from '../../base/errors.ts';
import { abilityLock } from '../../base/lock-names.ts';
import type { Cancel, Platform, Port } from '../../base/platform.ts';
import { ignore } from '../../base/waiting.ts';
import type { Context } from '../../binding/context.ts';
import { installGate, runAsHandler } from '../../features/serial/handlers.ts';
import type { Claim } from '../../protocol/stamp.ts';
import type { Connection } from '../../sync/connection.ts';
import { CausalChannel } from '../common/causal-channel.ts';
import type { SystemSettings } from '../common/configuration.ts';
import { joinApp } from '../common/join-app.ts';
import type { AbilityCalls, Identity } from '../common/protocol.ts';
import { UIAbility } from '../common/ui-ability.ts';
import { type PageChannel, RunningAbility } from './running-ability.ts';

export type AbilityLoader = () => Promise<{ default: new () => UIAbility }>;

/** What an ability needs of its worker. A browser supplies one, and the test kit a simulated one. */
export interface WorkerServices {
  platformAt(site: Site): Platform;
  /** Makes the worker's timers and events wait for the handler lease. */
  gateGlobals(): Promise<void> | void;
}

/** Makes `context` an ability that does what the page at the other end of `port` says. */
export function serveAbility(port: Port, load: AbilityLoader, context: Context, services: WorkerServices): void {
  // The page's messages come in a fixed order, which sets each of these before it is used.
  let platform: Platform;
  let connection: Connection;
  let running: RunningAbility;
  let joined: Promise<unknown>;
  let Ability: new () => UIAbility;
  /** The lock by which the page knows that this worker lives. */
  let lock: string;
  let holding: Promise<Cancel> | undefined;

  const serve: AbilityCalls = {
    async load() {
      await Promise.all([joined, holding]);
      Ability = (await load())?.default;
      if (!(Ability?.prototype instanceof UIAbility)) {
        throw badArgument("The default export of an ability's module", 'a class that extends UIAbility', Ability);
      }
    },
    create: (...start) => running.create(Ability, ...start),
    newWant(...start) {
      running.lifecycle?.newWant(...start);
      running.followTab();
    },
    setForeground: (inFront) => running.lifecycle?.setForeground(inFront),
    prepareToTerminate: async () => running.lifecycle?.prepareToTerminate() ?? false,
    destroy: () => running.destroy(),
    configure(system) {
      running.application.update(system);
      running.followTab();
    },
    observed(steps, ability) {
      for (const step of steps) running.application.notify('abilityLifecycle', step, ability);
    },
    emit: (event, args) => running.application.events.deliver(event, args),
    invoke: (method, ...args) => running.invoke(method, args),
  };

  // The page logs the hub's failures, so an ability reports them only to its own listeners. Lost writes are always
  // reported, since the page does not know of them. After an erasure the page ends the ability.
  const reportIfHeard = (error: BusinessError): void => {
    if (error.code === ErrorCode.Erased) return;
    if (context.reporter.hasListeners || error.code === ErrorCode.WritesLost) context.reporter.report(error);
  };

  // Release every lock. A page in the back/forward cache is evicted if another context asks for a lock that it holds.
  const sleep = (): void => {
    connection.sleep();
    holding?.then((release) => release());
    holding = undefined;
  };

  const holdLock = (): void => {
    holding ??= platform.locks.hold(lock);
    holding.then(() => page.post(['arkstage:awake']), ignore);
  };

  // Whatever needs no state is done here, while the hub is being reached.
  const join = (site: Site, identity: Identity, system: SystemSettings, claim: Claim): void => {
    platform = services.platformAt(site);
    // Only a page can reach a SharedWorker, so it passes this worker's ports on.
    connection = joinApp(context, { connect: page.connect, platform }, claim, { problem: reportIfHeard });
    lock = abilityLock(identity.id);
    holdLock();
    running = new RunningAbility(context, page, identity, system);
    const { isSerial: coversHandlers, info } = identity;
    const gate =
      coversHandlers !== undefined &&
      installGate(context, connection, { coversHandlers, page: identity.page, name: info.name });
    joined = Promise.all([connection.joined, gate, coversHandlers && services.gateGlobals()]);
    // `load` passes a failure on to the page.
    joined.catch(ignore);
  };

  const wake = (): void => {
    connection.wake();
    holdLock();
  };

  const page: PageChannel = new CausalChannel(port, {
    serve,
    connection: () => connection,
    onMessage(message) {
      if (message[0] === 'arkstage:sleep') sleep();
      if (message[0] === 'arkstage:wake') wake();
      if (message[0] === 'arkstage:input') runAsHandler(context, () => running.window.content?.receive(message[1]));
      if (message[0] === 'arkstage:join') join(message[1], message[2], message[3], message[4]);
    },
  });
  page.post(['arkstage:ready']);
}
