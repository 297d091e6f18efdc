import { BusinessError, ErrorCode, messageOf } from '../errors.ts';
import type { Port } from '../platform.ts';
import { type Parcel, pack, unpack } from '../values/parcel.ts';
import { type Calls, Channel, type ResultOf } from './channel.ts';
import type { Connect } from './lobby.ts';
import type { Sequence } from './messages.ts';

/** A context's place in the hub's order. */
export interface Causality {
  /** Resolves to a position that includes all that this context has written and read so far. */
  position(): Promise<Sequence>;
  reach(position: Sequence): Promise<void>;
}

type Answer = { position: Sequence; failed: boolean; result: Parcel };
type Envelope = { deliver(position: Sequence, method: string, args: Parcel): Promise<Answer>; connect: Connect };

export interface CausalOptions<Incoming> {
  causality(): Causality;
  serve: object;
  /** Serves the other side's `connect`. */
  connect?: Connect;
  onMessage(message: Incoming): void;
}

/**
 * Calls between a page and an ability. They go straight across while writes go by way of the hub, so each call and
 * reply names a position in the hub's order, and waits at the other end until the replica there has reached it.
 */
export class CausalChannel<Peer extends Calls<Peer>, Incoming extends unknown[], Outgoing extends unknown[]> {
  readonly #channel: Channel<Envelope, Incoming, Outgoing>;
  readonly #causality: () => Causality;
  readonly #served: object;
  // Waiting must not let one message overtake another.
  #sending: Promise<unknown> = Promise.resolve();
  #receiving: Promise<unknown> = Promise.resolve();

  constructor(port: Port, { causality, serve, connect, onMessage }: CausalOptions<Incoming>) {
    this.#causality = causality;
    this.#served = serve;
    const envelope: Partial<Envelope> = { deliver: (...call) => this.#answer(...call), connect };
    this.#channel = new Channel(port, { serve: envelope, onMessage });
  }

  post(message: Outgoing): void {
    this.#channel.post(message);
  }

  /** The one call that cannot wait for the hub, since it is how the hub is found. */
  readonly connect: Connect = (caller, port) => this.#channel.call('connect', [caller, port], [port as MessagePort]);

  /** The arguments are copied before this returns, and it throws if they cannot be. */
  call<Name extends keyof Peer & string>(
    method: Name,
    args: Parameters<Peer[Name]>,
    placeOf: (index: number) => string = () => `An argument of ${method}`,
  ): Promise<ResultOf<Peer[Name]>> {
    return this.#send(method, pack(args, placeOf)) as Promise<ResultOf<Peer[Name]>>;
  }

  close(reason: Error): void {
    this.#channel.close(reason);
  }

  async #send(method: string, args: Parcel): Promise<unknown> {
    const { position, failed, result } = await this.#channel.call('deliver', [await this.#myTurn(), method, args]);
    await this.#catchUp(position);
    const [value] = unpack(result);
    if (failed) throw value;
    return value;
  }

  async #answer(position: Sequence, method: string, args: Parcel): Promise<Answer> {
    await this.#catchUp(position);
    let outcome: Omit<Answer, 'position'>;
    try {
      const returned = Reflect.get(this.#served, method)(...unpack(args));
      const value = typeof returned?.then === 'function' ? await returned : returned;
      outcome = { failed: false, result: pack([value], () => 'The result') };
    } catch (error) {
      outcome = { failed: true, result: packError(error) };
    }
    return { position: await this.#myTurn(), ...outcome };
  }

  #myTurn(): Promise<Sequence> {
    const position = this.#causality().position();
    const turn = this.#sending.then(() => position);
    this.#sending = turn;
    return turn;
  }

  #catchUp(position: Sequence): Promise<unknown> {
    this.#receiving = this.#receiving.then(() => this.#causality().reach(position));
    return this.#receiving;
  }
}

/** An error always gets through, even when something attached to it cannot. */
function packError(error: unknown): Parcel {
  const place = (): string => 'The error';
  try {
    return pack([error], place);
  } catch {
    const { code, stack } = Object(error);
    const bare = new BusinessError(typeof code === 'number' ? code : ErrorCode.CallbackFailed, messageOf(error));
    return pack([Object.assign(bare, typeof stack === 'string' && { stack })], place);
  }
}
