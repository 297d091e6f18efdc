import type { ClosablePort, Platform, Ports, Random } from '../../core/base/platform.ts';
import { HubServer } from '../../core/hub/election/server.ts';
import { LoggedStorage } from '../../core/hub/storage/large/logged-storage.ts';
import type { LargeStorage } from '../../core/hub/storage/large-storage.ts';
import type { Disk } from '../../core/hub/storage/stored-format.ts';
import type { HubMode } from '../../core/protocol/lobby.ts';
import type { OrderListener } from '../../core/protocol/messages.ts';
import { SimulatedClock } from './clock.ts';
import type { SimulatedContext } from './context.ts';
import { SimulatedDisk } from './disk.ts';
import { SimulatedLocks } from './locks.ts';
import { SimulatedPort, Wire } from './ports.ts';
import { preload } from './preload.ts';
import { type Browser, type Courier, Thread } from './thread.ts';

preload();

interface AppParts {
  clock?: SimulatedClock;
  disk?: SimulatedDisk;
  courier?: Courier;
  random?: Random;
  orderListener?: OrderListener;
}

/** Never repeats, and leaves room between one number and the next for a context's element ids. */
export function countingRandom(): Random {
  let draws = 0;
  return () => ++draws * 2 ** 26;
}

/** A worker that runs the hub's code. */
export class SimulatedWorker {
  readonly thread: Thread;
  readonly server: HubServer;

  constructor(app: SimulatedApp, mode: HubMode = 'shared-worker') {
    const thread = new Thread('the hub', app);
    const { disk, random, orderListener } = app;
    const openDisk = (): Disk => ({
      readAll: () => thread.resume(disk.readAll()),
      write: (write) => (thread.isDead ? new Promise(() => {}) : thread.resume(disk.write(write))),
      onDropped(listener) {
        disk.onDropped = listener;
      },
      close() {},
    });
    const loadLargeStorage = (): Promise<LargeStorage> => thread.resume(app.loadLargeStorage());
    this.thread = thread;
    this.server = new HubServer({
      ...app.platformOf(thread),
      mode,
      random,
      openDisk,
      loadLargeStorage,
      orderListener,
    });
  }
}

/** All that a browser gives one profile of an app: a clock, locks, ports, a database and a SharedWorker. */
export class SimulatedApp implements Browser {
  readonly clock: SimulatedClock;
  readonly locks = new SimulatedLocks();
  readonly disk: SimulatedDisk;
  readonly courier: Courier | undefined;
  readonly random: Random;
  readonly orderListener: OrderListener | undefined;
  /** What each open broadcast port listens to, and under which name. */
  readonly broadcasts = new Map<Wire, string>();
  readonly contexts: SimulatedContext[] = [];
  /** The SharedWorker. */
  worker: SimulatedWorker;

  constructor({ clock, disk, courier, random, orderListener }: AppParts) {
    this.clock = clock ?? new SimulatedClock();
    this.disk = disk ?? new SimulatedDisk();
    this.courier = courier;
    this.random = random ?? countingRandom();
    this.orderListener = orderListener;
    this.worker = new SimulatedWorker(this);
  }

  async loadLargeStorage(): Promise<LargeStorage> {
    return new LoggedStorage();
  }

  newWire(): Wire {
    return new Wire();
  }

  platformOf(thread: Thread): Platform {
    return { clock: thread.clock, locks: thread.locksFrom(this.locks), ports: this.portsOf(thread) };
  }

  portsOf(thread: Thread): Ports {
    return {
      pair: () => SimulatedPort.pair(thread, this.newWire(), this.newWire()),
      broadcast: (name) => this.broadcast(name, thread),
    };
  }

  broadcast(name: string, thread: Thread): ClosablePort {
    const incoming = this.newWire();
    const others = (): Wire[] =>
      [...this.broadcasts].flatMap(([wire, its]) =>
        wire !== incoming && its === name && !wire.receiver?.isDead ? wire : [],
      );
    const port = new SimulatedPort(thread, incoming, others);
    port.onClose = () => this.broadcasts.delete(incoming);
    this.broadcasts.set(incoming, name);
    incoming.open(thread);
    return port;
  }

  /** What the worker has sent still arrives. Its writes to the disk that are under way are lost. */
  killHub(): void {
    const { thread } = this.worker;
    this.disk.abort();
    this.worker = new SimulatedWorker(this);
    thread.kill();
  }
}
