/** Both ends of a call from one ability to another. Only abilities that make or take such calls fetch this. */

import { BusinessError, badArgument, checkString, ErrorCode } from '../../base/errors.ts';
import { warn } from '../../base/reporter.ts';
import { ignore } from '../../base/waiting.ts';
import type { Context } from '../../binding/context.ts';
import { resumed } from '../../features/serial/handlers.ts';
import { keepAsIs } from '../../observe/keep-as-is.ts';
import type { CalleeCallback, CalleeLink, Caller, Item, Parcelable } from '../calls/types.ts';
import { Emitter } from '../common/event-hub.ts';
import { itemsOf, sequenceOver } from './message-sequence.ts';

export function createCaller(context: Context, given: CalleeLink): Caller {
  const listeners = new Emitter(context.reporter);
  /** Dropped at `release`, which lets the page drop its end. */
  let link: CalleeLink | undefined = given;
  let isWatching = false;

  function liveLink(): CalleeLink {
    if (link) return link;
    throw new BusinessError(ErrorCode.CallerReleased, 'This Caller has been released. Call startAbilityByCall again.');
  }

  async function invoke(method: string, data: Parcelable): Promise<Item[] | undefined> {
    checkString(method, "A method's name");
    return resumed(context, liveLink().invoke(method, itemsOf(data))).catch((error) => {
      throw error?.code === ErrorCode.AbilityGone ? new BusinessError(ErrorCode.CalleeGone, error.message) : error;
    });
  }

  function on(type: string, listener: (why: string) => void): void {
    if (type !== 'release') throw badArgument('The event type', "'release'", type);
    const { ended } = liveLink();
    listeners.on(type, listener);
    if (!isWatching) resumed(context, ended()).then(() => link && listeners.emit('release', 'died'), ignore);
    isWatching = true;
  }

  return keepAsIs<Caller>('Caller', {
    call: async (method, data) => void (await invoke(method, data)),
    async callWithResult(method, data) {
      const items = await invoke(method, data);
      if (items) return sequenceOver(items);
      const message = `The callee's method "${method}" returned no Parcelable. Return one, or use call.`;
      throw new BusinessError(ErrorCode.AbilityFailed, message);
    },
    release() {
      liveLink();
      link = undefined;
      resumed(context, Promise.resolve()).then(() => listeners.emit('release', 'release'));
    },
    onRelease: (listener) => on('release', listener),
    onRemoteStateChange: () => warn('onRemoteStateChange is for a callee on another device, so it is never called.'),
    on,
    off: (type, listener) => listeners.off(type, listener),
  });
}

/** Runs one of a callee's `methods`. */
export function answer(methods: Map<string, CalleeCallback>, method: string, items: Item[]): Item[] | undefined {
  const callback = methods.get(method);
  if (!callback) {
    const message = `The callee has no method "${method}". Register it with this.callee.on, in onCreate.`;
    throw new BusinessError(ErrorCode.AbilityFailed, message);
  }
  const result = callback(sequenceOver(items));
  return result && typeof result.marshalling === 'function' ? itemsOf(result) : undefined;
}
