/** What compiled ArkTS calls. It changes together with the compiler, and is no API for apps. */

import { warn } from '../core/base/reporter.ts';
import { untracked } from '../core/signals/signal.ts';
import { Branch, type Choose } from './flow/branch.ts';
import { ForEach, type LoopArguments } from './flow/for-each.ts';
import { type DataSource, LazyForEach } from './flow/lazy/lazy-for-each.ts';
import { Repeat } from './flow/repeat.ts';
import { byValue } from './structs/arguments.ts';
import { MutableBuilder, type WrappedBuilder } from './structs/builders.ts';
import { CustomView } from './structs/custom-view.ts';
import { callUnits } from './structs/plugins.ts';
import { badComponent, Struct, type StructClass } from './structs/struct.ts';
import { BuiltIn } from './tree/built-in.ts';
import { Call, type Describe } from './tree/call.ts';
import { type View, viewBeingBuilt } from './tree/view.ts';

export * from './built-ins.ts';
export { checkedObjectLink, checkingCall, writingAt } from './diagnostics/silent-writes.ts';
export { declareDialog, dialogCall } from './dialogs/custom-dialog.ts';
export { EnvField } from './environment/env-field.ts';
export { declareEnv } from './environment/window-environment.ts';
export * from './extensions/index.ts';
export { declareFreezing } from './lifecycle/freezing.ts';
export { applyModifier, finishModifiers } from './modifiers/apply.ts';
export { declareEntry } from './navigation/page.ts';
export { installPages, Pages } from './pages.ts';
export { declareReusable } from './reuse/reusable-call.ts';
export { byReference } from './structs/arguments.ts';
export * from './structs/plain-fields.ts';
export { declareField, declareLocalBuilder, declareV2Struct, Struct } from './structs/struct.ts';
export * from './structs/v1-fields.ts';
export * from './structs/v2-fields.ts';
export { TwoWay } from './tree/call.ts';
export * from './worker-attributes.ts';

/** `Unit` is given for a component that is listed in `built-ins.ts`. */
export function builtIn(self: unknown, type: string, describe: Describe, Unit: typeof BuiltIn = BuiltIn): void {
  mount((parent) => new Unit(parent, type, self, describe));
}

/** A call by name. If the name is imported, only its value may tell whether it is a component or a builder. */
export function use(self: unknown, name: string, callee: unknown, describe: Describe): void {
  if (typeof callee !== 'function') {
    throw badComponent(`${name} is neither a component nor a builder. Check its import.`);
  }
  if (callee.prototype instanceof Struct) {
    mount((parent) => new (callUnits.get(callee) ?? CustomView)(parent, callee as StructClass, self, describe));
    return;
  }
  const call = new Call(self);
  describe(call);
  const { args } = call.attributes;
  callee.apply(self, args.length > 1 ? args.map(byValue) : args);
}

/** `holder.builder(...)` */
export function wrapped(self: unknown, holder: () => WrappedBuilder, args: () => unknown[]): void {
  const first = untracked(holder);
  const content = (of: WrappedBuilder) => (): void => of.builder.apply(self, args());
  if (first instanceof MutableBuilder) branch((take) => take(holder().builder, content(holder())));
  else content(first)();
}

export function branch(choose: Choose): void {
  mount((parent) => new Branch(parent, choose));
}

export function forEach(self: unknown, describe: () => LoopArguments<unknown>): void {
  mount((parent) => new ForEach(parent, self, describe));
}

export function lazyForEach(self: unknown, describe: () => LoopArguments<DataSource>): void {
  mount((parent) => new LazyForEach(parent, self, describe));
}

export function repeat(self: unknown, describe: Describe): void {
  mount((parent) => new Repeat(parent, self, describe));
}

function mount(create: (parent: View) => View): void {
  const parent = viewBeingBuilt();
  if (parent) create(parent).mount();
  else warn('A builder was called outside UI code, so it drew nothing. Call it from build() or another builder.');
}
