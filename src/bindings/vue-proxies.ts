import { isProxy, toRaw } from 'vue';
import { currentContext } from '../core/binding/current-context.ts';
import { observableOf } from '../core/observe/registry.ts';
import { deepCopy } from '../core/observe/views/deep-copy.ts';

/** From now on, this context's shared stores take Vue's proxies for what is behind them, at any depth. */
export function acceptVueProxies(): void {
  currentContext().encoder.standInFor ??= standInFor;
}

/** Vue's own state is copied, since its later writes would change the stored object here and nowhere else. */
function standInFor(value: object): object | undefined {
  if (observableOf(value) || !isProxy(value)) return undefined;
  const target = toRaw(value);
  return observableOf(target) ? target : (deepCopy(target) as object);
}
