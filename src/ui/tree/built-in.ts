import { Call, type Describe } from './call.ts';
import { Element } from './element.ts';
import type { View } from './view.ts';

/** The unit of one call of a built-in component: its arguments and attributes, but not its children. */
export class BuiltIn extends Element {
  readonly #describe: Describe;
  #hasContent = false;

  constructor(parent: View, type: string, self: unknown, describe: Describe) {
    super(parent, type, self);
    this.#describe = describe;
  }

  protected override update(): void {
    const call = this.newCall();
    const translation = this.track(() => {
      // If an attribute throws, those before it still show, and a change to what it read brings the rest.
      this.guard(() => this.#describe(call), this.type);
      return this.translate(call.attributes, call.builderPlaces);
    });
    this.draw(translation);
    this.described(call);
  }

  protected newCall(): Call {
    return new Call(this.self);
  }

  /** Follows each evaluation of the call. The trailing block runs only after the first. */
  protected described({ content }: Call): void {
    if (this.#hasContent || !content) return;
    this.#hasContent = true;
    this.build(content);
  }
}
