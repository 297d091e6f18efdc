import { BusinessError, ErrorCode, refuseErased } from '../../base/errors.ts';
import { ABSENT } from '../../base/identity.ts';
import type { Kind } from '../../base/kinds.ts';
import type { Cancel } from '../../base/platform.ts';
import type { Context } from '../../binding/context.ts';
import { canProxy, contentsOf, fill, keysOf, kindOf, writeEntry } from '../../observe/access.ts';
import { observableOf, rawOf } from '../../observe/registry.ts';
import { deepCopy } from '../../observe/views/deep-copy.ts';

/**
 * Keeps a step away from the page's own stores, until the returned function is called. A handle or an object that the
 * page got earlier does not show the data that is being migrated, so a step that used it would migrate nothing.
 *
 * That function also puts back what the step's stores have adopted. A constant that serves as a default would otherwise
 * keep the step's changes, and bring them to the step's next run, or to the next user.
 */
export function keepApart({ encoder: ofPage }: Context, step: Context): Cancel {
  const { notes } = ofPage;
  const guard = { touching: refuse, writing: refuse, editing: refuse };
  const adopted = new Map<object, [kind: Kind, contents: unknown[]]>();
  ofPage.writeListeners.add(guard);
  ofPage.notes = { readPart: refuse, read: refuse, lookFor: refuse, forget: refuse };
  step.encoder.standInFor = (value) => {
    const observable = observableOf(value);
    if (observable?.beforeUse === refuseErased) refuseErased();
    // A constant that the page has used as a default may be the step's default too, and an object has only one store.
    if (observable?.sharing === ofPage) return deepCopy(value) as object;
    const raw = rawOf(value);
    const kind = observable?.id || adopted.has(raw) ? undefined : kindOf(raw);
    if (kind && canProxy(kind)) adopted.set(raw, [kind, contentsOf(raw, kind)]);
  };
  return () => {
    ofPage.writeListeners.delete(guard);
    ofPage.notes = notes;
    step.bindings.releaseAll();
    for (const [raw, [kind, contents]] of adopted) if (Object.isExtensible(raw)) restore(raw, kind, contents);
  };
}

function restore(raw: object, kind: Kind, contents: unknown[]): void {
  if (Array.isArray(raw)) {
    raw.length = 0;
  } else {
    const keys = new Set(contents.filter((_, index) => index % 2 === 0));
    for (const key of keysOf(raw, kind)) if (!keys.has(key)) writeEntry(raw, kind, key, ABSENT);
  }
  fill(raw, kind, contents);
}

function refuse(): never {
  throw new BusinessError(
    ErrorCode.BadArgument,
    'A step has used a handle or an object from outside it. Call persistProp or connect inside the step.',
  );
}
