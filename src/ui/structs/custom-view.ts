import { badArgument } from '../../core/base/errors.ts';
import { untracked } from '../../core/signals/signal.ts';
import { LocalStorage } from '../../core/stores/v1/local-storage.ts';
import { Call, type Describe } from '../tree/call.ts';
import { Element } from '../tree/element.ts';
import { afterThisBuild, deferringComponents, View } from '../tree/view.ts';
import { Instance } from './instance.ts';
import { fieldsOf, hostOf, type StructClass } from './struct.ts';

/** The unit of one call of a custom component. It creates the component, and then passes on what the parent changes. */
export class CustomView extends View {
  readonly #type: StructClass;
  readonly #self: unknown;
  readonly #describe: Describe;
  #instance: Instance | undefined;
  /** Only a call with attributes has one. */
  #wrapper: Element | undefined;
  #hasAppeared = false;

  constructor(parent: View, type: StructClass, self: unknown, describe: Describe) {
    super(parent);
    this.#type = type;
    this.#self = self;
    this.#describe = describe;
  }

  override get label(): string {
    return this.#type.name;
  }

  /** Calls a lifecycle method, and returns what it does. */
  tell(method: string): unknown {
    return this.#hasAppeared ? this.guard(() => this.#instance?.call(method), method) : undefined;
  }

  override destroy(): void {
    this.tell('aboutToDisappear');
    super.destroy();
    this.#instance?.release();
  }

  protected override update(): void {
    const call = new Call(this.#self);
    const { followed, translation } = this.track(() => {
      this.#describe(call);
      const { args, ...attributes } = call.attributes;
      if (Object.keys(attributes).length) this.#wrapper ??= new Element(this, 'Wrapper', this.#self).mount();
      return {
        translation: this.#wrapper?.translate({ args: [], ...attributes }, call.builderPlaces),
        followed: this.#readFollowed(args[0]),
      };
    });
    this.#wrapper?.draw(translation);
    untracked(() => (this.#instance ? this.#instance.follow(followed) : this.#create(call, followed)));
  }

  #readFollowed(passed: unknown): Map<string, unknown> {
    const given = Object(passed);
    const fields = fieldsOf(this.#type).filter(({ name, kind }) => kind.isFollowed && name in given);
    return new Map(fields.map(({ name }) => [name, given[name]]));
  }

  #create({ attributes: { args }, content }: Call, followed: Map<string, unknown>): void {
    const [passed, storage] = args[0] instanceof LocalStorage ? [{}, args[0]] : args;
    if (storage !== undefined && !(storage instanceof LocalStorage)) {
      throw badArgument(`The second argument of ${this.label}`, 'a LocalStorage', storage);
    }
    const above = this.parent?.closest(CustomView);
    this.#instance = new Instance(this.#type, {
      // As on a device, what a trailing block creates belongs to the component whose code that is.
      parent: (hostOf(this.#self) as Instance | undefined) ?? (above ? above.#instance : undefined),
      passed: Object(passed),
      followed,
      storage,
      trailingBlock: content,
      uiContext: this.scene.uiContext,
      rerunParentUnit: () => this.invalidate(),
    });
    afterThisBuild(() => this.#appear());
  }

  #appear(): void {
    if (this.isDestroyed) return;
    this.#hasAppeared = true;
    this.tell('aboutToAppear');
    deferringComponents(() => {
      (this.#wrapper ?? this).build(() => this.#instance?.struct.build());
      this.tell('onDidBuild');
    });
  }
}
