/** Global builders held as values. */

import { checkFunction } from '../../core/base/errors.ts';
import { keepInContext } from '../../core/observe/context-bound.ts';

export class WrappedBuilder {
  readonly builder: (...args: unknown[]) => void;

  constructor(builder: (...args: unknown[]) => void) {
    checkFunction(builder, 'The builder that is wrapped');
    this.builder = builder;
    keepInContext(this);
  }
}

/** Where one of these is replaced in a state variable, the new builder's content replaces the old. */
export class MutableBuilder extends WrappedBuilder {}

export function wrapBuilder(builder: (...args: unknown[]) => void): WrappedBuilder {
  return new WrappedBuilder(builder);
}

export function mutableBuilder(builder: (...args: unknown[]) => void): MutableBuilder {
  return new MutableBuilder(builder);
}
