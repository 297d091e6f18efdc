import { BusinessError, ErrorCode } from '../errors.ts';
import { type Cancel, type ClosablePort, type Platform, type Random, randomName, withDeadline } from '../platform.ts';
import { Channel } from '../protocol/channel.ts';
import {
  type FromHub,
  type HubCalls,
  lifeLock,
  PROTOCOL_VERSION,
  type ToHub,
  type Welcome,
} from '../protocol/messages.ts';
import { Hub } from './hub.ts';
import { load } from './load.ts';
import type { Disk } from './stored-format.ts';

const OWNERSHIP_DEADLINE_MS = 10_000;
/** A dead context's lock can come free before its last messages have been delivered. */
const QUIET_MS = 50;

export interface HubPlatform extends Platform {
  /** Names the app, and with it the lock that only one of its hubs can hold. */
  name: string;
  random: Random;
  openDisk(): Disk;
}

interface Run extends Welcome {
  hub: Hub;
  end(): void;
}

/** Takes contexts' ports. A run of the app starts when the first joins, and ends when the last has left. */
export class HubServer {
  readonly #platform: HubPlatform;
  #run: Promise<Run> | undefined;
  /** Contexts that have joined or are joining. */
  #contexts = 0;

  constructor(platform: HubPlatform) {
    this.#platform = platform;
  }

  accept(port: ClosablePort): void {
    const { locks, clock } = this.#platform;
    let joined: { run: Run; context: string } | undefined;
    let heard = 0;

    const leave = (): void => {
      if (!joined) return;
      const { run, context } = joined;
      joined = undefined;
      run.hub.leave(context);
      this.#release(run);
    };

    const leaveOnceQuiet = (): void => {
      const heardBefore = heard;
      clock.after(QUIET_MS, () => {
        if (heard !== heardBefore) return leaveOnceQuiet();
        leave();
        channel.close(new Error('The context has gone.'));
        port.close();
      });
    };

    const serve: HubCalls = {
      join: async (context, protocolVersion) => {
        checkProtocol(protocolVersion);
        const run = await this.#retain();
        run.hub.join(context, (message) => channel.post(message));
        joined = { run, context };
        locks.onceFree(lifeLock(context), leaveOnceQuiet);
        return { epoch: run.epoch, storage: run.storage };
      },
      accept: (another) => this.accept(another),
      sync: async () => joined?.run.hub.caughtUp(joined.context),
      saved: () => joined?.run.hub.saved(joined.context) ?? Promise.reject(new Error('This context has left the app.')),
      leave,
    };

    const channel = new Channel<object, ToHub, FromHub>(port, {
      serve,
      onMessage(message) {
        heard++;
        joined?.run.hub.receive(joined.context, message);
      },
    });
  }

  async #retain(): Promise<Run> {
    this.#contexts++;
    this.#run ??= this.#start();
    const starting = this.#run;
    try {
      return await starting;
    } catch (error) {
      this.#contexts--;
      if (this.#run === starting) this.#run = undefined;
      throw error;
    }
  }

  async #release(run: Run): Promise<void> {
    if (--this.#contexts > 0) return;
    const current = this.#run;
    const isSaved = await run.hub.flush().then(
      () => true,
      () => false,
    );
    // Changes that the disk refused live on for as long as the browser lets this worker, in case a page returns.
    if ((!isSaved && run.storage === 'disk') || this.#contexts > 0 || this.#run !== current) return;
    this.#run = undefined;
    run.end();
  }

  async #start(): Promise<Run> {
    const { locks, clock, random, openDisk } = this.#platform;
    const cleanups = [await this.#takeOwnership()];
    const end = (): void => {
      for (const cleanup of cleanups.toReversed()) cleanup();
    };
    try {
      const epoch = randomName(random);
      cleanups.push(await locks.hold(lifeLock(epoch)));
      const disk = openDisk();
      cleanups.push(() => disk.close());
      const loaded = await load(disk);
      const hub = new Hub(loaded, disk, clock, epoch);
      cleanups.push(() => hub.stop());
      return { hub, epoch, storage: loaded.failure ? 'memory' : 'disk', end };
    } catch (error) {
      end();
      throw error;
    }
  }

  /** A hub at another URL is another worker, and two on one database would overwrite each other. */
  async #takeOwnership(): Promise<Cancel> {
    const { locks, clock, name } = this.#platform;
    const owning = locks.hold(`${name}:hub`);
    return withDeadline(clock, OWNERSHIP_DEADLINE_MS, owning, () => {
      owning.then((release) => release());
      return new BusinessError(
        ErrorCode.HubUnavailable,
        'This app is already running with a hub from another build. Close its other tabs and reload.',
      );
    });
  }
}

function checkProtocol(version: number): void {
  if (version === PROTOCOL_VERSION) return;
  throw new BusinessError(
    ErrorCode.HubUnavailable,
    `The page speaks protocol ${version} and its hub ${PROTOCOL_VERSION}. ` +
      "Serve the hub of the same arkstage version, close the app's other tabs, and reload.",
  );
}
