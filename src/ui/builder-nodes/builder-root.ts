import { badArgument } from '../../core/base/errors.ts';
import { ignore } from '../../core/base/waiting.ts';
import type { LocalStorage } from '../../core/stores/v1/local-storage.ts';
import { Pool } from '../reuse/pool.ts';
import { WrappedBuilder } from '../structs/builders.ts';
import { CustomView } from '../structs/custom-view.ts';
import { Instance } from '../structs/instance.ts';
import { fieldsOf, Struct } from '../structs/struct.ts';
import type { Scene } from '../tree/scene.ts';
import { deferringComponents, type View } from '../tree/view.ts';
import { LiveArgument } from './live-argument.ts';
import { Movable } from './movable.ts';

export interface BuildOptions {
  localStorage?: LocalStorage;
  enableProvideConsumeCrossing?: boolean;
}

/**
 * What a global builder has made outside any page. As on a device it is a boundary: the components in it get no
 * LocalStorage, `@Provide`, freezing or recycling from the place where it is shown, unless the app asks for them.
 */
export class BuilderRoot extends Movable {
  options: BuildOptions = {};
  inheritsFreezing = false;
  #builder: WrappedBuilder | undefined;
  #arguments: LiveArgument[] = [];

  override get label(): string {
    return this.#builder?.builder.name || 'A builder';
  }

  get isBuilt(): boolean {
    return this.#builder !== undefined && !this.isDestroyed;
  }

  /** Replaces its content. */
  run(builder: WrappedBuilder, args: unknown[], options: BuildOptions | undefined): void {
    if (!(builder instanceof WrappedBuilder)) throw badArgument('The builder', 'the result of wrapBuilder()', builder);
    if (this.isDestroyed) return;
    [this.#builder, this.options] = [builder, options ?? {}];
    this.#arguments = args.map((value) => new LiveArgument(value));
    for (const child of this.children) child.destroy();
    this.setChildren([]);
    const { struct } = emptyComponent(this.scene, undefined, this.options.localStorage);
    const passed = this.#arguments.map((argument) => argument.passed);
    deferringComponents(() => this.build(() => builder.builder.apply(struct, passed)));
  }

  replaceArgument(value: unknown): void {
    if (this.#builder && !this.#arguments[0]?.update(value)) this.run(this.#builder, [value], this.options);
  }

  /** Has its units read the arguments again, which may have changed unobserved. */
  reread(): void {
    for (const argument of this.#arguments) argument.update();
  }

  recycle(): void {
    for (const view of componentsIn(this)) view.tell('aboutToRecycle');
  }

  /** The outermost components get `parameters`, if there are any, and the others what their parents pass. */
  reuse(parameters: unknown): void {
    for (const view of componentsIn(this)) {
      const isOutermost = view.parent?.closest(CustomView)?.closest(BuilderRoot) !== this;
      view.rerun();
      view.guard(() => reuseWith(view, { ...Object((isOutermost && parameters) || view.passed) }));
    }
  }

  override closest<T extends View>(Type: abstract new (...args: never[]) => T): T | undefined {
    const isCutOff = Object.is(Type, Pool) || (Object.is(Type, CustomView) && !this.inheritsFreezing);
    return isCutOff ? undefined : super.closest(Type);
  }
}

/** A component with no fields and no view, to be the parent of others or to look up what `parent` provides. */
export function emptyComponent({ uiContext }: Scene, parent: Instance | undefined, storage?: LocalStorage): Instance {
  const call = { passed: {}, followed: new Map(), trailingBlock: undefined, rerunParentUnit: ignore };
  return new Instance(Struct, { ...call, parent, storage, uiContext });
}

/** As on a device, the fields that follow the parent, such as a `@Prop`, have their new values before the call. */
function reuseWith(view: CustomView, given: Record<string, unknown>): void {
  const fields = fieldsOf(view.type).filter(({ name, kind }) => kind.isFollowed && name in given);
  view.instance?.follow(new Map(fields.map(({ name }) => [name, given[name]])));
  view.tell('aboutToReuse', given);
}

/** Parents first. Those in another BuilderRoot are that one's. */
function componentsIn({ children }: View): CustomView[] {
  return children.flatMap((child) => {
    if (child instanceof BuilderRoot) return [];
    return child instanceof CustomView ? [child, ...componentsIn(child)] : componentsIn(child);
  });
}
