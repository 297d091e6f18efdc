import type { Site } from '../../base/browser-platform.ts';
import { type BusinessError, badArgument, ErrorCode } from '../../base/errors.ts';
import { abilityLock } from '../../base/lock-names.ts';
import type { Cancel, Platform, Port } from '../../base/platform.ts';
import { ignore } from '../../base/waiting.ts';
import type { Context } from '../../binding/context.ts';
import type { Claim } from '../../protocol/stamp.ts';
import type { Connection } from '../../sync/connection.ts';
import { CausalChannel } from '../common/causal-channel.ts';
import type { SystemSettings } from '../common/configuration.ts';
import { joinApp } from '../common/join-app.ts';
import type { AbilityCalls, Identity } from '../common/protocol.ts';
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
  // The page's messages come in a fixed order, which sets each of these before it is used.
  let platform: Platform;
  let connection: Connection;
  let running: RunningAbility;
  let Ability: new () => UIAbility;
  /** The lock by which the page knows that this worker lives. */
  let lock: string;
  let holding: Promise<Cancel> | undefined;

  const serve: AbilityCalls = {
    async load() {
      await Promise.all([connection.joined, holding]);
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
    platform = platformAt(site);
    // Only a page can reach a SharedWorker, so it passes this worker's ports on.
    connection = joinApp(context, { connect: page.connect, platform }, claim, { problem: reportIfHeard });
    lock = abilityLock(identity.id);
    holdLock();
    running = new RunningAbility(context, page, identity, system);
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
      if (message[0] === 'arkstage:join') join(message[1], message[2], message[3], message[4]);
    },
  });
  page.post(['arkstage:ready']);
}
