import { joinApp } from '../../core/ability/common/join-app.ts';
import type { Cancel, ClosablePort, Platform } from '../../core/base/platform.ts';
import { Context } from '../../core/binding/context.ts';
import { installGate } from '../../core/features/serial/handlers.ts';
import type { Address, Caller, Route } from '../../core/protocol/lobby.ts';
import type { ConnectionListener, ConnectionStatus } from '../../core/sync/connection-states.ts';
import type { SimulatedApp, SimulatedWorker } from './app.ts';
import { messageLane, SimulatedPort, type Wire } from './ports.ts';
import { Thread } from './thread.ts';

/** How soon a page calls again when the worker that it called has died. */
const REDIAL_MS = 400;

/** A page or an ability's worker, with the real replica in it. */
export class SimulatedContext {
  readonly context: Context;
  readonly thread: Thread;
  /** The profile whose hub, locks and disk it uses. A page may change that between two starts. */
  home: SimulatedApp;
  /** As `app.status` would give it, in a page. */
  readonly status: Partial<ConnectionStatus> = {};
  /** The port that is in use, unless the hub is reached by broadcast. */
  toHub: Wire;
  fromHub: Wire;
  /** Through which it looks for the hub. Unless set, the app's `worker`. */
  worker: SimulatedWorker | undefined;

  constructor(app: SimulatedApp, name: string) {
    const thread = new Thread(name, app);
    this.home = app;
    this.thread = thread;
    this.context = thread.context = new Context(app.random);
    this.toHub = app.newWire();
    this.fromHub = app.newWire();
    app.contexts.push(this);
  }

  get platform(): Platform {
    const platform = this.home.platformOf(this.thread);
    return { ...platform, ports: { ...platform.ports, pair: () => this.#portsToHub() } };
  }

  get route(): Route {
    const { home } = this;
    return { platform: this.platform, connect: (caller, port) => this.callWorker(caller, port, home) };
  }

  /** Whether it has joined a hub that is still in the lead. */
  get isConnected(): boolean {
    return (
      this.context.connection?.state === 'connected' && !this.toHub.receiver?.isDead && this.toHub.listeners.size > 0
    );
  }

  /** Starts to join, as a page does. */
  connect(version = 1, hasSerialAbility = false): Promise<void> {
    const { context } = this;
    const events: ConnectionListener = {
      problem: (error) => context.reporter.report(error),
      statusChanged: (change) => Object.assign(this.status, change),
    };
    return this.thread.enter(() => {
      const connection = joinApp(context, this.route, { version }, events);
      const introduction = { coversHandlers: false, page: connection.context, name: this.thread.name };
      if (hasSerialAbility) installGate(context, connection, introduction);
      return connection.joined;
    });
  }

  /** Stops the app in this page. */
  async leave(): Promise<void> {
    await this.thread.enter(() => this.context.connection?.leave());
    this.context.connection = undefined;
  }

  /** Hands a port to the hub's worker. */
  callWorker(caller: Caller, port: ClosablePort, home: SimulatedApp = this.home): Promise<Address | undefined> {
    const { thread: own } = this;
    const { thread: hub, server } = this.worker ?? home.worker;
    return new Promise((resolve, reject) => {
      let stopWaiting: Cancel;
      const wait = (): void => {
        stopWaiting = own.clock.after(REDIAL_MS, () => (hub.isDead ? resolve(undefined) : wait()));
      };
      const answer = (settle: () => void): void => {
        if (hub.isDead) return;
        stopWaiting();
        own.post(messageLane(hub, own), settle);
      };
      wait();
      hub.post(messageLane(own, hub), () => {
        server.connect(caller, port).then(
          (address) => answer(() => resolve(address)),
          (error) => answer(() => reject(error)),
        );
      });
    });
  }

  #portsToHub(): [ClosablePort, ClosablePort] {
    const [toHub, fromHub] = [this.home.newWire(), this.home.newWire()];
    const ports = SimulatedPort.pair(this.thread, toHub, fromHub);
    ports[0].onStart = () => Object.assign(this, { toHub, fromHub });
    return ports;
  }
}
