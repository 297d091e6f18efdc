import { badArgument } from '../../core/base/errors.ts';
import { untracked } from '../../core/signals/signal.ts';
import { LocalStorage } from '../../core/stores/v1/local-storage.ts';
import { Call, type Describe } from '../tree/call.ts';
import { Element } from '../tree/element.ts';
import { afterThisBuild, deferringComponents, View } from '../tree/view.ts';
import { Instance } from './instance.ts';
import { type ComponentEvent, componentPlugins } from './plugins.ts';
import { fieldsOf, hostOf, type StructClass } from './struct.ts';

/** The unit of one call of a custom component. It creates the component, and then passes on what the parent changes. */
export class CustomView extends View {
  readonly type: StructClass;
  /** Undefined if its call, or one of its initialisers, has thrown. */
  instance: Instance | undefined;
  /** The first argument of the latest call. */
  passed: unknown;
  hasAppeared = false;
  readonly #self: unknown;
  readonly #describe: Describe;
  /** Only a call with attributes has one. */
  #wrapper: Element | undefined;

  constructor(parent: View, type: StructClass, self: unknown, describe: Describe) {
    super(parent);
    this.type = type;
    this.#self = self;
    this.#describe = describe;
  }

  override get label(): string {
    return this.type.name;
  }

  /** Calls a lifecycle method, and returns what it does. */
  tell(method: ComponentEvent, ...args: unknown[]): unknown {
    if (!this.hasAppeared) return undefined;
    const result = this.guard(() => this.instance?.call(method, ...args), method);
    this.tellPlugins(method, ...args);
    return result;
  }

  tellPlugins(event: ComponentEvent, ...args: unknown[]): void {
    for (const plugin of componentPlugins) plugin[event]?.(this, ...args);
  }

  override presenceChanged(): void {
    this.tellPlugins('presenceChanged');
    super.presenceChanged();
  }

  override destroy(): void {
    this.tellPlugins('ending');
    this.tell('aboutToDisappear');
    super.destroy();
    this.instance?.release();
  }

  protected override update(): void {
    const call = new Call(this.#self);
    const { followed, translation } = this.track(() => {
      this.#describe(call);
      const { args, ...attributes } = call.attributes;
      this.passed = args[0];
      if (Object.keys(attributes).length) this.#wrapper ??= new Element(this, 'Wrapper', this.#self).mount();
      return {
        translation: this.#wrapper?.translate({ args: [], ...attributes }, call.builderPlaces),
        followed: this.#readFollowed(),
      };
    });
    this.#wrapper?.draw(translation);
    untracked(() => (this.instance ? this.instance.follow(followed) : this.#create(call, followed)));
  }

  #readFollowed(): Map<string, unknown> {
    const given = Object(this.passed);
    const fields = fieldsOf(this.type).filter(({ name, kind }) => kind.isFollowed && name in given);
    return new Map(fields.map(({ name }) => [name, given[name]]));
  }

  #create({ attributes: { args }, content }: Call, followed: Map<string, unknown>): void {
    const [passed, storage] = args[0] instanceof LocalStorage ? [{}, args[0]] : args;
    if (storage !== undefined && !(storage instanceof LocalStorage)) {
      throw badArgument(`The second argument of ${this.label}`, 'a LocalStorage', storage);
    }
    this.instance = new Instance(this.type, {
      // As on a device, what a trailing block creates belongs to the component whose code that is.
      parent: (hostOf(this.#self) as Instance | undefined) ?? this.parent?.closest(CustomView)?.instance,
      passed: Object(passed),
      followed,
      storage,
      trailingBlock: content,
      uiContext: this.scene.uiContext,
      rerunParentUnit: () => this.invalidate(),
    });
    this.tellPlugins('initialised');
    afterThisBuild(() => this.#appear());
  }

  #appear(): void {
    if (this.isDestroyed) return;
    this.hasAppeared = true;
    this.tell('aboutToAppear');
    deferringComponents(() => {
      (this.#wrapper ?? this).build(() => this.instance?.struct.build());
      this.tell('onDidBuild');
    });
  }
}
