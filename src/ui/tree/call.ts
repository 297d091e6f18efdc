import type { Attributes } from '../protocol.ts';

/** Compiled UI code that evaluates the arguments and attributes of one component call. */
export type Describe = (call: Call) => unknown;

/** The body of `@Styles` or `@Extend`, or one state of `stateStyles`. */
type Style = (call: Call, ...args: unknown[]) => unknown;

/** One evaluation of a component call. Compiled code chains these methods where ArkTS chains attributes. */
export class Call {
  /** The `this` of the code that makes the call. */
  readonly self: unknown;
  readonly attributes: Attributes = { args: [] };
  /** The places among the arguments where a function is a builder, such as `title.0`. */
  readonly builderPlaces: string[] = [];
  /** The trailing block. */
  content: (() => void) | undefined;

  constructor(self: unknown) {
    this.self = self;
  }

  args(...values: unknown[]): this {
    this.attributes.args = values;
    return this;
  }

  builders(...places: string[]): this {
    this.builderPlaces.push(...places);
    return this;
  }

  children(content: () => void): this {
    this.content = content;
    return this;
  }

  set(name: string, ...values: unknown[]): this {
    // An attribute that is set twice takes the later place too.
    if (name in this.attributes) delete this.attributes[name];
    this.attributes[name] = values;
    return this;
  }

  style(style: Style, ...args: unknown[]): this {
    style.call(this.self, this, ...args);
    return this;
  }

  states(styles: Record<string, Style>): this {
    const states = Object.entries(styles).map(([state, style]) => {
      const { args: _, ...attributes } = new Call(this.self).style(style).attributes;
      return [state, attributes];
    });
    return this.set('stateStyles', Object.fromEntries(states));
  }
}

/** An argument written with `$$` or `!!`. */
export class TwoWay {
  readonly value: unknown;
  readonly write: (value: unknown) => void;

  constructor(value: unknown, write: (value: unknown) => void) {
    this.value = value;
    this.write = write;
  }
}
