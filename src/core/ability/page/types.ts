import type { UIAbility } from '../common/ui-ability.ts';

/**
 * How many instances of an ability a page may have.
 * - `singleton`: one. Later starts reuse it.
 * - `multiton`: a new one for each start.
 * - `specified`: one for each key that the AbilityStage's `onAcceptWant` gives.
 */
export type LaunchType = 'singleton' | 'multiton' | 'specified';

/** How an ability runs. */
export interface AbilitySettings {
  /** `singleton` by default. */
  launchType?: LaunchType;
  /**
   * - `page` (the default): each page has its own instances.
   * - `app`: one instance serves all tabs, and moves to another when its tab closes or freezes. It has no window.
   */
  scope?: 'page' | 'app';
  /** Takes the place of the app's `serial`, for this ability. */
  serial?: boolean;
}

/** An ability's own methods, each made asynchronous. Arguments and results are copied, unless they are marked. */
export type Remote<T> = {
  readonly [Name in keyof T as Name extends keyof UIAbility | symbol
    ? never
    : T[Name] extends (...args: never[]) => unknown
      ? Name
      : never]: T[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** How an ability ended. */
export interface AbilityEnd {
  /**
   * - `terminated`: with its lifecycle callbacks.
   * - `killed`: by `kill`.
   * - `crashed`: its worker stopped by itself.
   * - `unresponsive`: it was killed for not finishing its termination in time.
   */
  readonly how: 'terminated' | 'killed' | 'crashed' | 'unresponsive';
  /** The same in a sentence, with who asked for it. */
  readonly why: string;
}

/** A running ability, as the page holds it. */
export interface AbilityHandle<T = UIAbility> {
  readonly id: string;
  readonly name: string;
  /** A call sees all that the page wrote before it, and the page sees all that the call wrote when it returns. */
  readonly remote: Remote<T>;
  /** Never rejects. */
  readonly ended: Promise<AbilityEnd>;
  /** Ends the ability with its lifecycle callbacks. */
  terminate(): Promise<void>;
  /** Ends the ability at once, with no callbacks. Calls that it has not answered reject. */
  kill(): void;
}
