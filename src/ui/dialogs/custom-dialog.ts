/** `@CustomDialog` and its controller. */

import { badArgument, checkObject } from '../../core/base/errors.ts';
import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import { byValue } from '../structs/arguments.ts';
import { CustomView } from '../structs/custom-view.ts';
import { Struct, type StructClass } from '../structs/struct.ts';
import { type View, viewBeingBuilt } from '../tree/view.ts';
import { type DialogOptions, openDialog } from './dialog.ts';
import type { Layer } from './layer.ts';
import { CommonState } from './levels.ts';
import { keepStoreLinks } from './store-links.ts';

/** By struct: the field in which a dialog finds its own controller. */
const controllerFields = new WeakMap<StructClass, string>();

export function declareDialog(type: StructClass, controllerField: string): void {
  controllerFields.set(type, controllerField);
}

/** As on a device, the arguments of a dialog are read once. Only links follow its owner. */
class DialogView extends CustomView {
  override rerun(): void {}
}

/** What `builder: Name(a, b)` is compiled to. `describe` gives `[Name, a, b]`, anew for each opening. */
export function dialogCall(self: unknown, describe: () => unknown[]): (controller?: object) => void {
  return (controller) => {
    const [callee, ...args] = describe();
    if (typeof callee !== 'function') throw badBuilder(callee);
    if (!(callee.prototype instanceof Struct)) {
      callee.apply(self, args.length > 1 ? args.map(byValue) : args);
      return;
    }
    const type = callee as StructClass;
    const { instance } = new DialogView(viewBeingBuilt() as View, type, self, (call) => call.args(...args)).mount();
    const field = controllerFields.get(type);
    if (instance && field && controller) Reflect.set(instance.struct, field, controller);
  };
}

export class CustomDialogController {
  readonly #options: DialogOptions;
  readonly #owner: unknown;
  #dialogs: Layer[] = [];

  /** The compiler adds `owner`, the `this` of the code that makes it. */
  constructor(options: DialogOptions, owner?: unknown) {
    checkObject(options, 'The argument of CustomDialogController', '{ builder: MyDialog() }');
    this.#options = options;
    this.#owner = owner;
    keepAsIs('CustomDialogController', this);
  }

  /** Each call opens one more dialog. */
  open(): void {
    // A dialog's own controller often starts as one with no real builder, so this is not checked any sooner.
    const { builder } = this.#options;
    if (typeof builder !== 'function') throw badBuilder(builder);
    const letGo = keepStoreLinks(this.#owner);
    const onDidDisappear = (): void => {
      letGo();
      this.#options.onDidDisappear?.();
    };
    const dialog = openDialog({ ...this.#options, onDidDisappear }, () => builder.call(this.#owner, this));
    this.#dialogs = [...this.#dialogs.filter(({ isShowing }) => isShowing), dialog];
  }

  close(): void {
    this.#showing()?.close();
  }

  getState(): number {
    return (this.#showing() ?? this.#dialogs.at(-1))?.commonState ?? CommonState.INITIALIZED;
  }

  #showing(): Layer | undefined {
    return this.#dialogs.findLast(({ isShowing }) => isShowing);
  }
}

function badBuilder(builder: unknown): Error {
  return badArgument('The builder of a CustomDialogController', 'a call of a dialog, such as MyDialog()', builder);
}
