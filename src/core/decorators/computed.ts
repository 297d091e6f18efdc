import { BusinessError, ErrorCode } from '../base/errors.ts';
import { currentContext } from '../binding/current-context.ts';
import { isSameResult } from '../observe/registry.ts';
import { stopWith, weakly } from '../signals/lifetimes.ts';
import { Derived } from '../signals/signal.ts';
import { isTentative, tentativeResult } from '../signals/tentative.ts';
import { Phase, type Update, type UpdateQueue } from '../signals/update-queue.ts';
import { checkMember, expectObservedV2 } from './declaration.ts';
import { declareReaction } from './reactions.ts';
import { runCallback } from './running-callback.ts';

let created = 0;

/** One object's cached value of one getter. */
class ComputedValue {
  readonly #name: string;
  readonly #compute: () => unknown;
  readonly #context = currentContext();
  readonly #node: Derived;
  #result: unknown;
  #threw = false;
  #isReported = true;

  static readonly #recompute = (computed: ComputedValue): boolean => computed.#evaluate();

  constructor(name: string, compute: () => unknown) {
    this.#name = name;
    this.#compute = compute;
    this.#node = new Derived(scheduling(this, this.#context.updates), weakly(this, ComputedValue.#recompute));
    stopWith(this, this.#node);
  }

  get(): unknown {
    // The cache does not follow tentative writes, and would hide the getter's reads from the write scope.
    if (isTentative()) return tentativeResult(this, this.#compute);
    if (this.#node.isRunning) {
      throw new BusinessError(ErrorCode.EndlessUpdate, `@Computed ${this.#name} depends on itself. Break the circle.`);
    }
    this.#node.refresh(this.#evaluate);
    this.#node.trackValue();
    if (this.#threw) throw this.#result;
    return this.#result;
  }

  run(): void {
    this.#node.refresh(this.#evaluate);
    if (this.#isReported) return;
    this.#isReported = true;
    this.#context.reporter.reportThrown(`@Computed ${this.#name}`, this.#result);
  }

  /** Recomputes even though the update is put off, since a stale value would pass no later change to its observers. */
  postpone(): void {
    this.#node.refresh(this.#evaluate);
  }

  stop(): void {
    this.#node.stop();
  }

  readonly #evaluate = (): boolean => {
    const before = this.#result;
    const threwBefore = this.#threw;
    try {
      this.#result = this.#node.track(this.#compute);
      this.#threw = false;
    } catch (error) {
      this.#result = error;
      this.#threw = true;
      // The read that closed the cycle threw before it subscribed, so no signal will say when the cycle is gone. Stay
      // stale, so that the next read tries again.
      if (error instanceof BusinessError && error.code === ErrorCode.EndlessUpdate) this.#node.expire();
    }
    this.#isReported = !this.#threw;
    return this.#threw !== threwBefore || !isSameResult(before, this.#result);
  };
}

const run = (computed: ComputedValue): void => computed.run();
const postpone = (computed: ComputedValue): void => computed.postpone();

/**
 * Returns the callback that queues the update. Following a WeakRef is slow, so only the update does it, not each write.
 */
function scheduling(computed: ComputedValue, updates: UpdateQueue): () => void {
  const update: Update = {
    phase: Phase.Computed,
    rank: created++,
    isQueued: false,
    run: weakly(computed, run),
    postpone: weakly(computed, postpone),
  };
  return () => updates.add(update);
}

/**
 * Getter decorator for an `@ObservedV2` class: the result is cached until something that the getter read has changed.
 * It is never out of date, and its readers are notified only when it differs.
 */
export function Computed(holder: object, name: string | symbol, property: PropertyDescriptor): PropertyDescriptor {
  checkMember('Computed', 'getter', holder, name, property);
  expectObservedV2('Computed', holder);
  const member = name as string;
  const isStatic = typeof holder === 'function';
  const values = new WeakMap<object, ComputedValue>();
  const computing = (owner: object): (() => unknown) => {
    const get = (property.get as () => unknown).bind(owner);
    return () => runCallback('computed', get);
  };

  declareReaction(holder, {
    member,
    purpose: `computed ${member}`,
    isComputed: true,
    start(owner) {
      const value = new ComputedValue(member, computing(owner));
      values.set(owner, value);
      value.run();
      return () => {
        value.stop();
        values.delete(owner);
      };
    },
  });
  return {
    configurable: true,
    get() {
      const value = values.get(isStatic ? holder : this);
      return value ? value.get() : computing(this)();
    },
    set() {
      throw new TypeError(`${member} is @Computed, and cannot be assigned. Change what it is computed from.`);
    },
  };
}
