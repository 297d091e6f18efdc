/** The decorators that make any method of a struct a lifecycle callback. The compiler checks where they stand. */

import { declareLifecycleMethod, type Stage } from './lifecycle.ts';

type Decorator = (prototype: object, method: string) => void;

function calledAt(stage: Stage): Decorator {
  return (prototype, method) => declareLifecycleMethod(prototype, stage, method);
}

export const ComponentInit: Decorator = /* @__PURE__ */ calledAt('Init');
export const ComponentAppear: Decorator = /* @__PURE__ */ calledAt('Appear');
export const ComponentBuilt: Decorator = /* @__PURE__ */ calledAt('Built');
export const ComponentDisappear: Decorator = /* @__PURE__ */ calledAt('Disappear');
export const ComponentReuse: Decorator = /* @__PURE__ */ calledAt('Reuse');
export const ComponentRecycle: Decorator = /* @__PURE__ */ calledAt('Recycle');
export const ComponentActive: Decorator = /* @__PURE__ */ calledAt('Active');
export const ComponentInactive: Decorator = /* @__PURE__ */ calledAt('Inactive');
