import { BusinessError, describe, ErrorCode } from '../../base/errors.ts';
import { EPOCH_LOCKS, epochLock, HUB_LOCKS, LEADER_LOCK } from '../../base/lock-names.ts';
import { type ClosablePort, type Port, randomName } from '../../base/platform.ts';
import { deferred, within } from '../../base/waiting.ts';
import { Channel } from '../../protocol/channel.ts';
import { type Address, type Caller, LOBBY, type LobbyMessage, PROTOCOL_VERSION } from '../../protocol/lobby.ts';
import { Epoch, type HubPlatform } from './epoch.ts';
import { BASE_TIMEOUT_MS, livenessTimeoutOf } from './liveness-timeout.ts';

/**
 * The leader's silence is counted in rounds, not timed, so that a worker which was frozen itself does not preempt it.
 */
const ROUND_MS = 100;

type LobbyAnswer = [protocol: number, address: Address];

/**
 * Runs in every worker that can be the app's hub. There may be several: one for each build that is open, or one for
 * each tab where there is no SharedWorker. The worker that holds the leader lock serves every context. The others pass
 * their callers on to it through the lobby, and preempt it if it stays silent.
 */
export class HubServer {
  readonly #platform: HubPlatform;
  readonly #lobby: ClosablePort;
  readonly #unanswered = new Map<string, (answer: LobbyAnswer) => void>();
  #epoch: Epoch | undefined;
  #election: Promise<void> | undefined;
  #preemptions = 0;
  /** The liveness timeout that this worker's next epoch starts with, after it has preempted a hub. */
  #inheritedMs = 0;

  constructor(platform: HubPlatform) {
    this.#platform = platform;
    this.#lobby = platform.ports.broadcast(LOBBY);
    this.#lobby.addEventListener('message', ({ data }) => Array.isArray(data) && this.#hear(data as LobbyMessage));
  }

  /** Takes a page's calls of `connect`. */
  serve(port: Port): void {
    new Channel(port, { serve: { connect: this.connect } });
  }

  readonly connect = async (caller: Caller, port: ClosablePort): Promise<Address> => {
    checkProtocol(caller?.protocol);
    if (typeof caller.context !== 'string' || typeof port?.close !== 'function') {
      throw new Error('The call is malformed.');
    }
    const { clock, mode, random } = this.#platform;
    const [call, answer] = [randomName(random), deferred<LobbyAnswer>()];
    this.#unanswered.set(call, answer.resolve);
    try {
      for (let silentMs = ROUND_MS, preemptions = this.#preemptions; ; silentMs += ROUND_MS) {
        await this.#standForElection();
        const epoch = this.#epoch;
        if (epoch) {
          if (caller.knownTerm === epoch.name) port.close();
          else epoch.accept(caller, port);
          return { term: epoch.name, mode };
        }
        this.#post(['call', call, caller]);
        const [protocol, address] = (await within(clock, ROUND_MS, answer.promise)) ?? [];
        if (address) {
          port.close();
          checkProtocol(protocol);
          return address;
        }
        if (silentMs % BASE_TIMEOUT_MS || silentMs < (await livenessTimeoutOf(this.#platform))) continue;
        // Another call to this worker may have preempted the hub already. A second time would hit the new leader.
        if (preemptions === this.#preemptions) await this.#preempt(silentMs);
        [silentMs, preemptions] = [0, this.#preemptions];
      }
    } finally {
      this.#unanswered.delete(call);
    }
  };

  #hear(message: LobbyMessage): void {
    if (message[0] === 'answer') this.#unanswered.get(message[1])?.([message[2], message[3]]);
    const epoch = this.#epoch;
    if (message[0] !== 'call' || typeof message[1] !== 'string' || !epoch) return;
    const [, call, caller] = message;
    // A hub that does not know yet that it was preempted may answer too, so the name includes the epoch.
    const broadcast = `port/${epoch.name}/${call}`;
    const isWelcome = caller?.protocol === PROTOCOL_VERSION && typeof caller.context === 'string';
    if (isWelcome && caller.knownTerm !== epoch.name) epoch.acceptOnBroadcast(caller, broadcast);
    this.#post(['answer', call, PROTOCOL_VERSION, { term: epoch.name, mode: this.#platform.mode, broadcast }]);
  }

  #post(message: LobbyMessage): void {
    this.#lobby.postMessage(message, []);
  }

  #preempt(silentMs: number): Promise<void> {
    this.#preemptions++;
    this.#inheritedMs = 2 * silentMs;
    return this.#platform.locks.revoke(HUB_LOCKS);
  }

  async #standForElection(): Promise<void> {
    if (this.#epoch) return;
    this.#election ??= this.#tryToLead().finally(() => {
      this.#election = undefined;
    });
    await this.#election;
  }

  async #tryToLead(): Promise<void> {
    const { locks, random } = this.#platform;
    const name = randomName(random);
    let isPreempted = false;
    let epoch: Epoch | undefined;
    const onRevoked = (): void => {
      isPreempted = true;
      epoch?.end();
    };
    const releaseLeaderLock = await locks.tryHold(LEADER_LOCK, onRevoked);
    if (!releaseLeaderLock) return;
    // An earlier hub's epoch lock may have outlived that hub. Its contexts look for a new one only once it is free.
    await locks.revoke(EPOCH_LOCKS);
    const releaseEpochLock = await locks.hold(epochLock(name), onRevoked);
    const resign = (): void => {
      this.#epoch = undefined;
      releaseLeaderLock();
      releaseEpochLock();
    };
    if (isPreempted) resign();
    else this.#epoch = epoch = new Epoch(name, this.#platform, resign, this.#inheritedMs);
    this.#inheritedMs = 0;
  }
}

function checkProtocol(other: unknown): void {
  if (other === PROTOCOL_VERSION) return;
  throw new BusinessError(
    ErrorCode.IncompatibleBuild,
    `Two builds of this app cannot work together: one speaks protocol ${describe(other)}, ` +
      `the other ${PROTOCOL_VERSION}. No data was touched. Close the app's other tabs and reload. ` +
      'If you pass hubUrl, serve the hub of the same arkstage version.',
  );
}
