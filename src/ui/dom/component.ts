import type { Look, Rule } from './look.ts';

/** How one kind of built-in component is drawn. Its attributes are those of `styles`, `uses` and `accepts`. */
export interface Component {
  /** A `div` by default. It gets the classes `ark` and `ark-<name>`. */
  tag?: keyof HTMLElementTagNameMap;
  /** It takes no children, and what is inside its element is up to `mount`. */
  isLeaf?: boolean;
  /** Goes into the style sheet, nested in the component's class. */
  css?: string;
  /** For the arguments of the call itself. */
  args?: Rule;
  /** The attributes that only change how the element looks. */
  styles?: Record<string, Rule>;
  /** The attributes and events that `mount`, or the worker, deals with. */
  uses?: string[];
  /** The attributes that have no effect in a browser. */
  accepts?: string[];
  mount?(view: View): Behaviour;
}

/** What a component does beyond its look. */
export interface Behaviour {
  /** Follows each change of attributes. The first call has them all. */
  update?(changed: ReadonlySet<string>): void;
  /** Places the children, if appending them will not do. Follows `update`, and any change of or among them. */
  arrange?(): void;
  /** Follows each placing of its parent's children. */
  placed?(): void;
  /** What its controller can ask for. */
  commands?: Record<string, (...args: unknown[]) => void>;
}

/** Gives life to a universal attribute, from when it is set until `signal` aborts. */
export type Feature = (view: View, signal: AbortSignal) => Pick<Behaviour, 'update'> | undefined;

/** One component on the page. */
export interface View {
  readonly type: string;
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
  back(): void;
  /** Lays a look over that of the attributes, in place of the last one that was laid. */
  overlay(look: Look): void;
  /** What these attributes would do to it. */
  lookOf(attributes: Record<string, unknown>): Look;
}

export function attributesOf({ styles = {}, uses = [], accepts = [] }: Component): string[] {
  return [...Object.keys(styles), ...uses, ...accepts];
}

/** A child as its container sees it: the attributes of a custom component put a Wrapper around its root. */
export function unwrap(view: View): View {
  return view.type === 'Wrapper' && view.children.length ? unwrap(view.children[0]) : view;
}

/** The children without the marker at the end of a lazy loop. */
export function itemsOf(view: View): View[] {
  return view.children.filter((child) => child.type !== 'More');
}

export function elementsOf(views: readonly View[]): HTMLElement[] {
  return views.map((view) => view.element);
}
