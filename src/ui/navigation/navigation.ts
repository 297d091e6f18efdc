import { BusinessError, badArgument, ErrorCode } from '../../core/base/errors.ts';
import { warn } from '../../core/base/reporter.ts';
import { untracked } from '../../core/signals/signal.ts';
import { BuiltIn } from '../tree/built-in.ts';
import type { Call } from '../tree/call.ts';
import type { Handler } from '../tree/translation.ts';
import { deferringComponents, Presence, View } from '../tree/view.ts';
import { Destination } from './destination.ts';
import { entriesOf, NavPathStack, type PathEntry } from './nav-path-stack.ts';

/** Its children are its home content, and then the destinations of its stack. */
export class Navigation extends BuiltIn {
  #destinations: Destinations | undefined;

  /** The builder that `navDestination` was given. */
  get builder(): Handler | undefined {
    return this.handlers.get('navDestination.0')?.bind(this.self);
  }

  override takeBack(): boolean {
    return this.#destinations?.takeBack() || super.takeBack();
  }

  protected override described(call: Call): void {
    const stack = call.attributes.args[0] ?? this.#destinations?.stack ?? new NavPathStack();
    if (!(stack instanceof NavPathStack)) throw badArgument('The argument of Navigation', 'a NavPathStack', stack);
    super.described(call);
    this.#destinations ??= new Destinations(this, stack).mount();
    if (this.#destinations.stack === stack) return;
    this.#destinations.stack = stack;
    this.#destinations.invalidate();
  }
}

/** The unit that keeps a Navigation's destinations in step with its stack. */
class Destinations extends View {
  stack: NavPathStack;
  declare children: Destination[];
  readonly #navigation: Navigation;
  /** The builders of the route map, by name. One that is still being imported is undefined. */
  readonly #routes = new Map<string, Handler | undefined>();
  #isFirstRun = true;

  constructor(navigation: Navigation, stack: NavPathStack) {
    super(navigation);
    this.#navigation = navigation;
    this.stack = stack;
  }

  override takeBack(): boolean {
    const top = this.children.at(-1);
    if (top && !top.takeBack() && top.tell('onBackPressed') !== true) this.stack.pop();
    return top !== undefined;
  }

  protected override update(): void {
    const entries = entriesOf(this.stack);
    this.track(() => entries.changed.track());
    // A destination is a child of the component that holds the Navigation, and so must wait for that one's build.
    if (this.#isFirstRun && entries.list.length) this.invalidate();
    else untracked(() => this.#follow(entries.list));
    this.#isFirstRun = false;
  }

  #follow(entries: PathEntry[]): void {
    const before = this.children;
    const now = entries.flatMap((entry) => before.find((each) => each.entry === entry) ?? this.#create(entry) ?? []);
    // What is being replaced stays until its successor has been imported.
    const isImporting = entries.some((entry) => this.#isImporting(entry) && !now.some((each) => each.entry === entry));
    if (isImporting) now.push(...before.filter((each) => !now.includes(each)));
    this.setChildren(now);
    announceChange(before, now);
  }

  #create(entry: PathEntry): Destination | undefined {
    const { name } = entry.info;
    if (this.#isImporting(entry)) return undefined;
    const { builder } = this.#navigation;
    const destination = this.#tryBuilder(entry, builder) ?? this.#tryBuilder(entry, this.#routes.get(name));
    if (destination) entry.built.resolve();
    else if (Object.hasOwn(this.scene.routes, name) && !this.#routes.has(name)) this.#importRoute(entry);
    else this.#drop(entry, failureOf(name, Boolean(builder ?? this.#routes.get(name))));
    return destination;
  }

  #tryBuilder(entry: PathEntry, builder: Handler | undefined): Destination | undefined {
    if (!builder) return undefined;
    const destination = new Destination(this, this.stack, entry);
    deferringComponents(() => destination.build(() => builder(entry.info.name, entry.info.param)));
    if (destination.node) return destination;
    destination.destroy();
    return undefined;
  }

  #isImporting({ info: { name } }: PathEntry): boolean {
    return this.#routes.has(name) && !this.#routes.get(name);
  }

  async #importRoute(entry: PathEntry): Promise<void> {
    const { name } = entry.info;
    const { load, buildFunction } = this.scene.routes[name];
    this.#routes.set(name, undefined);
    try {
      const module = await load();
      const builder: unknown = { ...Reflect.get(module, 'arkstageBuilders'), ...module }[buildFunction];
      if (typeof builder !== 'function') throw new Error(`Its file has no @Builder called ${buildFunction}.`);
      this.#routes.set(name, builder as Handler);
    } catch (cause) {
      this.#routes.delete(name);
      this.scene.reporter.reportThrown(`Loading the route ${name}`, cause);
      this.#drop(entry, failureOf(name, false));
    }
    this.invalidate();
  }

  #drop(entry: PathEntry, failure: BusinessError): void {
    const entries = entriesOf(this.stack);
    warn(failure.message);
    entry.built.reject(failure);
    entries.replace(entries.list.filter((each) => each !== entry));
  }
}

function failureOf(name: string, hasBuilder: boolean): BusinessError {
  const [code, remedy] = hasBuilder
    ? [ErrorCode.NoDestination, 'Its builder must make a NavDestination, or a component whose root is one.']
    : [ErrorCode.NoDestinationBuilder, "Add it to route_map.json, or to the Navigation's navDestination builder."];
  return new BusinessError(code, `There is no destination named ${JSON.stringify(name)}. ${remedy}`);
}

function announceChange(before: Destination[], now: Destination[]): void {
  const [wereShown, areShown] = [shownOf(before), shownOf(now)];
  const [hidden, shown] = [without(wereShown, areShown), without(areShown, wereShown)];
  const [oldTop, newTop] = before.at(-1) === now.at(-1) ? [] : [before.at(-1), now.at(-1)];
  for (const each of without(now, before)) {
    each.tell('onWillAppear');
    each.node?.appear();
  }
  for (const each of hidden) each.tell('onWillHide');
  for (const each of shown) each.tell('onWillShow');
  oldTop?.tell('onInactive');
  for (const each of hidden) each.tell('onHidden');
  for (const each of now) each.presence = areShown.includes(each) ? Presence.Shown : Presence.Concealed;
  for (const each of shown) each.tell('onShown');
  newTop?.tell('onActive');
  for (const each of without(before, now).reverse()) {
    each.tell('onWillDisappear');
    each.node?.disappear();
    each.destroy();
  }
}

function shownOf(stack: Destination[]): Destination[] {
  const lastOpaque = stack.findLastIndex(({ node }) => !node?.isDialog);
  return stack.slice(Math.max(lastOpaque, 0));
}

function without(all: Destination[], others: Destination[]): Destination[] {
  return all.filter((each) => !others.includes(each));
}
