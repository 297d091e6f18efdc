import { BusinessError, describe, ErrorCode } from '../errors.ts';
import { HUB_LOCKS, OFFICE_LOCK, TERM_LOCKS, termLock } from '../locks/names.ts';
import { type ClosablePort, type Port, randomName } from '../platform.ts';
import { Channel } from '../protocol/channel.ts';
import { type Address, type Caller, LOBBY, type LobbyMessage, PROTOCOL_VERSION } from '../protocol/lobby.ts';
import { deferred, within } from '../waiting.ts';
import { BASE_PATIENCE_MS, patienceAskedFor } from './patience.ts';
import { type HubPlatform, Term } from './term.ts';

/** Silence is counted in rounds, not timed, so that a worker which was frozen itself does not blame the hub. */
const ROUND_MS = 100;

type Answer = [protocol: number, address: Address];

/**
 * A worker that can be the app's hub. There may be several: one for each build that is open, or for each tab where
 * there is no SharedWorker. The one that holds the office lock serves every context, and the others pass their callers
 * on.
 */
export class HubServer {
  readonly #platform: HubPlatform;
  readonly #lobby: ClosablePort;
  readonly #unanswered = new Map<string, (answer: Answer) => void>();
  #term: Term | undefined;
  #election: Promise<void> | undefined;
  #depositions = 0;
  /** For the term that follows a hub which this worker has deposed. */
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
    const [call, answer] = [randomName(random), deferred<Answer>()];
    this.#unanswered.set(call, answer.resolve);
    try {
      for (let silentMs = ROUND_MS, depositions = this.#depositions; ; silentMs += ROUND_MS) {
        await this.#standForOffice();
        const term = this.#term;
        if (term) {
          if (caller.knownTerm === term.name) port.close();
          else term.accept(caller.context, port);
          return { term: term.name, mode };
        }
        this.#post(['call', call, caller]);
        const [protocol, address] = (await within(clock, ROUND_MS, answer.promise)) ?? [];
        if (address) {
          port.close();
          checkProtocol(protocol);
          return address;
        }
        if (silentMs % BASE_PATIENCE_MS || silentMs < (await patienceAskedFor(this.#platform))) continue;
        // Another caller of this worker may just have done the same.
        if (depositions === this.#depositions) await this.#depose(silentMs);
        [silentMs, depositions] = [0, this.#depositions];
      }
    } finally {
      this.#unanswered.delete(call);
    }
  };

  #hear(message: LobbyMessage): void {
    if (message[0] === 'answer') this.#unanswered.get(message[1])?.([message[2], message[3]]);
    const term = this.#term;
    if (message[0] !== 'call' || typeof message[1] !== 'string' || !term) return;
    const [, call, caller] = message;
    // With the term in it, since a hub that has been deposed unawares may answer too.
    const broadcast = `line/${term.name}/${call}`;
    const isWelcome = caller?.protocol === PROTOCOL_VERSION && typeof caller.context === 'string';
    if (isWelcome && caller.knownTerm !== term.name) term.acceptOnBroadcast(caller.context, broadcast);
    this.#post(['answer', call, PROTOCOL_VERSION, { term: term.name, mode: this.#platform.mode, broadcast }]);
  }

  #post(message: LobbyMessage): void {
    this.#lobby.postMessage(message, []);
  }

  #depose(silentMs: number): Promise<void> {
    this.#depositions++;
    this.#inheritedMs = 2 * silentMs;
    return this.#platform.locks.revoke(HUB_LOCKS);
  }

  async #standForOffice(): Promise<void> {
    if (this.#term) return;
    this.#election ??= this.#takeOffice().finally(() => {
      this.#election = undefined;
    });
    await this.#election;
  }

  async #takeOffice(): Promise<void> {
    const { locks, random } = this.#platform;
    const name = randomName(random);
    let isDeposed = false;
    let term: Term | undefined;
    const onRevoked = (): void => {
      isDeposed = true;
      term?.end();
    };
    const releaseOffice = await locks.tryHold(OFFICE_LOCK, onRevoked);
    if (!releaseOffice) return;
    // Tells the contexts of a hub whose lock has outlived it.
    await locks.revoke(TERM_LOCKS);
    const releaseTerm = await locks.hold(termLock(name), onRevoked);
    const leaveOffice = (): void => {
      this.#term = undefined;
      releaseOffice();
      releaseTerm();
    };
    if (isDeposed) leaveOffice();
    else this.#term = term = new Term(name, this.#platform, leaveOffice, this.#inheritedMs);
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
