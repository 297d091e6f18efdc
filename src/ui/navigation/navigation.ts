import { BusinessError, badArgument, ErrorCode } from '../../core/base/errors.ts';
import { warn } from '../../core/base/reporter.ts';
import { untracked } from '../../core/signals/signal.ts';
import { NavigationMode } from '../enums.ts';
import { BuiltIn } from '../tree/built-in.ts';
import type { Call } from '../tree/call.ts';
import type { Handler } from '../tree/translation.ts';
import { deferringComponents, Presence, View } from '../tree/view.ts';
import { type BackTaker, backTakersOf, isInSight } from './back-takers.ts';
import { Destination } from './destination.ts';
import { entriesOf, NavPathStack, type PathEntry } from './nav-path-stack.ts';

/** Its children are its home content, and then the destinations of its stack. */
export class Navigation extends BuiltIn implements BackTaker {
  #home: View | undefined;
  #destinations: Destinations | undefined;
  /** Whether the window has found it wide enough for `NavigationMode.Auto` to split it. */
  #isWide = false;

  /** The builder that `navDestination` was given. */
  get builder(): Handler | undefined {
    return this.handlers.get('navDestination.0')?.bind(this.self);
  }

  get hidesHome(): boolean {
    return this.attributes?.hideNavBar?.[0] === true;
  }

  get backSteps(): number {
    return this.#destinations?.backSteps ?? 0;
  }

  override takeBack(): boolean {
    return isInSight(this) && Boolean(this.#destinations?.takeBack() || this.#home?.takeBack());
  }

  override handle(event: string, args: unknown[]): void {
    if (event === 'wide') {
      this.#isWide = args[0] === true;
      this.coverHome();
    } else {
      super.handle(event, args);
    }
  }

  override build(content: () => void): this {
    this.#home ??= new View(this).mount();
    this.coverHome();
    this.#home.build(content);
    return this;
  }

  override presenceChanged(): void {
    super.presenceChanged();
    // The browser's history follows each frame, and turning a tab draws none by itself.
    this.scene.scheduler.requestFrame();
  }

  override destroy(): void {
    backTakersOf(this.scene).delete(this);
    super.destroy();
  }

  /** Brings the presence of the home content up to date. */
  coverHome(): void {
    const mode = this.attributes?.mode?.[0];
    const isSplit = mode === NavigationMode.Split || (mode !== NavigationMode.Stack && this.#isWide);
    const isCovered = !isSplit && this.#destinations?.children.some(({ node }) => !node?.isDialog);
    if (this.#home) this.#home.presence = isCovered || this.hidesHome ? Presence.Concealed : Presence.Shown;
  }

  protected override described(call: Call): void {
    const stack = call.attributes.args[0] ?? this.#destinations?.stack ?? new NavPathStack();
    if (!(stack instanceof NavPathStack)) throw badArgument('The argument of Navigation', 'a NavPathStack', stack);
    super.described(call);
    this.#destinations ??= new Destinations(this, stack).mount();
    backTakersOf(this.scene).add(this);
    this.coverHome();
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

  get backSteps(): number {
    const keepsLast = this.#navigation.hidesHome && !this.children[0]?.node?.hasBackHandler;
    return Math.max(this.stack.size() - Number(keepsLast), 0);
  }

  override takeBack(): boolean {
    const { list } = entriesOf(this.stack);
    // There is none for an entry whose route is still being imported.
    const top = this.children.find(({ entry }) => entry === list.at(-1));
    if (top?.takeBack() || top?.refusesBack()) return true;
    // With no home content to return to, the last destination is the first page.
    const pops = list.length > Number(this.#navigation.hidesHome);
    if (pops) this.stack.pop();
    return pops;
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
    this.#navigation.coverHome();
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
