import { BusinessError, ErrorCode, messageOf } from '../../base/errors.ts';
import { OnDemand } from '../../base/on-demand.ts';
import type { Port } from '../../base/platform.ts';
import { ignore } from '../../base/waiting.ts';
import { deserialize, serialize } from '../../binding/serialize.ts';
import { type Calls, Channel, type ResultOf } from '../../protocol/channel.ts';
import type { Connect } from '../../protocol/lobby.ts';
import type { Sequence } from '../../protocol/messages.ts';
import type { Connection } from '../../sync/connection.ts';
import { isReference, type Packed, pack } from '../calls/pack.ts';
import type { References } from '../calls/references.ts';

/** A call's arguments or its result, with the sequence number that the receiver has to reach first. */
type Sequenced = Packed & { sequence: Sequence; failed?: boolean };
type Envelope = { deliver(method: string, args: Sequenced): Promise<Sequenced>; connect: Connect };

export interface CausalOptions<Incoming> {
  connection(): Connection;
  serve: object;
  /** Serves the other side's `connect`. */
  connect?: Connect;
  onMessage?(message: Incoming): void;
  /** Throws for arguments or a result that this port cannot carry. */
  check?(packed: Packed): void;
}

export const referencesCode = /* @__PURE__ */ new OnDemand(() => import('../calls/references.ts'));

/**
 * Carries calls between a page and an ability. Calls go directly while writes go through the hub, so a call could
 * arrive before the writes that preceded it. To prevent that, each call and reply carries a sequence number, and is
 * handled only once the receiver's replica has reached it.
 */
export class CausalChannel<Peer extends Calls<Peer>, Incoming extends unknown[], Outgoing extends unknown[]> {
  readonly #channel: Channel<Envelope, Incoming, Outgoing>;
  readonly #connection: () => Connection;
  readonly #served: object;
  readonly #check: CausalOptions<Incoming>['check'];
  #references: References | undefined;
  // Messages wait in these two chains, so that one with a shorter wait cannot overtake an earlier one.
  #sending: Promise<unknown> = Promise.resolve();
  #receiving: Promise<unknown> = Promise.resolve();

  constructor(port: Port, { connection, serve, connect, onMessage, check }: CausalOptions<Incoming>) {
    this.#connection = connection;
    this.#check = check;
    this.#served = {
      ...serve,
      reference: (...args: Parameters<References['serve']>) => this.#references?.serve(...args),
    };
    const envelope: Partial<Envelope> = { deliver: (...call) => this.#answer(...call), connect };
    this.#channel = new Channel(port, { serve: envelope, onMessage });
  }

  post(message: Outgoing): void {
    this.#channel.post(message);
  }

  /** Connects the worker to the hub. Unlike other calls it waits for no sequence number, since there is no hub yet. */
  readonly connect: Connect = (caller, port) => this.#channel.call('connect', [caller, port], [port as MessagePort]);

  /** The arguments are copied by a store's rules before this returns, and it throws if they cannot be. */
  call<Name extends keyof Peer & string>(
    method: Name,
    args: Parameters<Peer[Name]>,
    placeOf: (index: number) => string = () => `An argument of ${method}`,
  ): Promise<ResultOf<Peer[Name]>> {
    return this.send(method, { data: serialize(args, placeOf) }) as Promise<ResultOf<Peer[Name]>>;
  }

  /** As `call`, for arguments that `pack` has copied. */
  async send(method: string, args: Packed): Promise<unknown> {
    const reply = await this.#channel.call('deliver', [method, await this.#afterOwnWrites(args)], args.transferred);
    await this.#catchUp(reply);
    const [value] = deserialize(reply.data, reply.aside);
    if (reply.failed) throw value;
    return value;
  }

  close(reason: Error): void {
    this.#channel.close(reason);
    this.#references?.close(reason);
  }

  async #answer(method: string, args: Sequenced): Promise<Sequenced> {
    await this.#catchUp(args);
    await this.#connection().gate?.admit();
    let outcome: Omit<Sequenced, 'sequence'>;
    try {
      const returned = Reflect.get(this.#served, method)(...deserialize(args.data, args.aside));
      outcome = pack([typeof returned?.then === 'function' ? await returned : returned], () => 'The result');
    } catch (error) {
      outcome = { failed: true, data: serializeError(error) };
    }
    return this.#afterOwnWrites(outcome);
  }

  #afterOwnWrites(packed: Packed): Promise<Sequenced> {
    this.#check?.(packed);
    const sequence = this.#connection().barriers.sequence();
    const ready = this.#sending.then(async () => {
      if (packed.aside?.some(isReference)) (await this.#loadReferences()).lend(packed.aside);
      return { ...packed, sequence: await sequence };
    });
    this.#sending = ready.catch(ignore);
    return ready;
  }

  #catchUp({ sequence, aside }: Sequenced): Promise<void> {
    const ready = this.#receiving.then(async () => {
      if (aside?.some(isReference)) (await this.#loadReferences()).borrow(aside);
      await this.#connection().barriers.reach(sequence);
    });
    this.#receiving = ready.catch(ignore);
    return ready;
  }

  async #loadReferences(): Promise<References> {
    const { References } = await referencesCode.need();
    this.#references ??= new References((...args) =>
      this.send(
        'reference',
        pack(args, () => "A callback's argument"),
      ),
    );
    return this.#references;
  }
}

/** If something attached to the error cannot be sent, sends its code, message and stack alone. */
function serializeError(error: unknown): Packed['data'] {
  const place = (): string => 'The error';
  try {
    return serialize([error], place);
  } catch {
    const { code, stack } = Object(error);
    const bare = new BusinessError(typeof code === 'number' ? code : ErrorCode.CallbackFailed, messageOf(error));
    return serialize([Object.assign(bare, typeof stack === 'string' && { stack })], place);
  }
}
