import type { Attributes, Frame, Input, NodeId } from '../protocol.ts';
import type { Look, Rule } from './look.ts';

/** Some attributes, and how they are drawn. Their names are those of `styles`, `features`, `uses` and `accepts`. */
export interface Attributed {
  /** The attributes that only change how the element looks. */
  styles?: Record<string, Rule>;
  /** The attributes that have a life of their own. */
  features?: Record<string, Feature>;
  /** The attributes and events that `mount`, or the worker, deals with. */
  uses?: string[];
  /** The attributes that have no effect in a browser. */
  accepts?: string[];
  /**
   * The places among the arguments where a function is a builder. Anywhere else it is a callback. A place is the
   * attribute, the argument's index and then any options, as in `title.0.builder`. The call's own are under `args`.
   */
  builders?: string[];
}

/** Attributes that ship together. */
export interface AttributeGroup extends Attributed {
  /** The components that have them. Without this they are universal. */
  only?: string[];
  /** Goes into the style sheet as it is, before the rules of all components. */
  css?: string;
  /** Adds what follows from several attributes together. */
  settle?(look: Look, view: View): Look;
  /** Is called before each frame is drawn, and what it returns afterwards. */
  around?(frame: Frame, views: Views): (() => void) | undefined;
}

/** All the components of a window. */
export interface Views {
  readonly root: View;
  find(id: NodeId): View | undefined;
  send(input: Input): void;
}

/** How one kind of built-in component is drawn. */
export interface Component extends Attributed {
  /** A `div` by default. It gets the classes `ark` and `ark-<name>`. */
  tag?: keyof HTMLElementTagNameMap;
  /** It takes no children, and what is inside its element is up to `mount`. */
  isLeaf?: boolean;
  /** With `onClick` it gets the role `button`. A container must not, since that hides its content from a screen reader. */
  canBeButton?: boolean;
  /** Goes into the style sheet, nested in the component's class. */
  css?: string;
  /** For rules that cannot be nested, such as `@keyframes`. */
  globalCss?: string;
  /** The options of its call that have an effect, for the tables of docs/components.md. */
  optionNames?: string[];
  /** For the arguments of the call itself. */
  args?: Rule;
  mount?(view: View): Behaviour;
  /** Draws a node in its place, if the attributes that the node is created with call for another element. */
  variant?(attributes: Attributes): Component | undefined;
}

/** What a window is able to draw, by name. */
export interface Catalog {
  components: Record<string, Component>;
  attributes: Record<string, AttributeGroup>;
}

/** What a component does beyond its look. */
export interface Behaviour {
  /** Follows each change of attributes. The first call has them all. */
  update?(changed: ReadonlySet<string>): void;
  /** Places the children, if appending them will not do. Follows `update`, and any change of or among them. */
  arrange?(): void;
  /** Follows each placing of its parent's children. */
  placed?(): void;
  /**
   * Called when its node is removed, unless it goes with its parent. The element stays where it is, inert, until what
   * this returns has settled.
   */
  leave?(): Promise<unknown> | undefined;
  /** What its controller can ask for. */
  commands?: Record<string, (...args: unknown[]) => void>;
}

/** Gives life to an attribute, from when it is set until `signal` aborts. */
export type Feature = (view: View, signal: AbortSignal) => Pick<Behaviour, 'update' | 'leave'> | undefined;

/** One component on the page. */
export interface View {
  readonly type: string;
  readonly component: Component;
  readonly element: HTMLElement;
  readonly parent: View | undefined;
  readonly children: readonly View[];
  /** Aborts when the component has ended. */
  readonly signal: AbortSignal;
  /** Whether the user has changed its value since the worker made the frame that is being drawn. */
  readonly isAhead: boolean;
  has(attribute: string): boolean;
  /** The attribute's first argument. */
  get(attribute: string): unknown;
  all(attribute: string): unknown[];
  /** The element that a builder among the arguments has been drawn into. */
  slot(argument: unknown): HTMLElement | undefined;
  send(event: string, ...args: unknown[]): void;
  /** Sends an event if its attribute is set. */
  emit(event: string, ...args: unknown[]): void;
  /** Tells of a value that the user has changed. Events that start with `$` are sent, and the others emitted. */
  emitChange(events: Record<string, unknown[]>): void;
  /** Lays a look over that of the attributes, in place of the last one that was laid. */
  overlay(look: Look): void;
  /** What these attributes would do to it. */
  lookOf(attributes: Record<string, unknown>): Look;
}

/** A child as its container sees it: the attributes of a custom component put a Wrapper around its root. */
export function unwrap(view: View): View {
  return view.type === 'Wrapper' && view.children.length ? unwrap(view.children[0]) : view;
}

export function elementsOf(views: readonly View[]): HTMLElement[] {
  return views.map((view) => view.element);
}
