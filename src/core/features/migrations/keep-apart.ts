import { BusinessError, ErrorCode } from '../../base/errors.ts';
import type { Cancel } from '../../base/platform.ts';
import type { Context } from '../../binding/context.ts';
import { observableOf } from '../../observe/registry.ts';
import { deepCopy } from '../../observe/views/deep-copy.ts';

/**
 * Keeps a step away from the page's own stores, until the returned function is called. A handle or an object that the
 * page got earlier does not show the data that is being migrated, so a step that used it would migrate nothing.
 */
export function keepApart({ encoder: ofPage }: Context, step: Context): Cancel {
  const { notes } = ofPage;
  const guard = { touching: refuse, writing: refuse, editing: refuse };
  ofPage.writeListeners.add(guard);
  ofPage.notes = { readPart: refuse, read: refuse, lookFor: refuse, forget: refuse };
  // A constant that the page has used as a default may be the step's default too, and an object has only one store.
  step.encoder.standInFor = (value) =>
    observableOf(value)?.sharing === ofPage ? (deepCopy(value) as object) : undefined;
  return () => {
    ofPage.writeListeners.delete(guard);
    ofPage.notes = notes;
  };
}

function refuse(): never {
  throw new BusinessError(
    ErrorCode.BadArgument,
    'A step has used a handle or an object from outside it. Call persistProp or connect inside the step.',
  );
}
