import { keepInContext } from '../../core/observe/context-bound.ts';
import { NavDestinationMode } from '../enums.ts';
import { BuiltIn } from '../tree/built-in.ts';
import type { Call } from '../tree/call.ts';
import { Presence, View } from '../tree/view.ts';
import type { NavPathStack, PathEntry } from './nav-path-stack.ts';
import { PageStack } from './page-stack.ts';

/** What has been built for one entry of a stack. */
export class Destination extends View {
  readonly entry: PathEntry;
  readonly stack: NavPathStack;
  /** Its NavDestination, which may be the root of a custom component. */
  node: NavDestination | undefined;

  constructor(parent: View, stack: NavPathStack, entry: PathEntry) {
    super(parent);
    this.stack = stack;
    this.entry = entry;
  }

  tell(event: string): unknown {
    return this.node?.emit(event);
  }

  /** Asks its `onBackPressed`. */
  refusesBack(): boolean {
    return this.tell('onBackPressed') === true;
  }
}

export class NavDestination extends BuiltIn {
  #isReady = false;

  /** The destination under a dialog stays in sight. */
  get isDialog(): boolean {
    return this.attributes?.mode?.[0] === NavDestinationMode.DIALOG;
  }

  get hasBackHandler(): boolean {
    return this.handlers.has('onBackPressed');
  }

  override handle(event: string, args: unknown[]): void {
    if (event === 'back') this.#followArrow();
    else super.handle(event, args);
  }

  /** The arrow in its title bar pops its own stack, whatever other Navigations show beside it or in it. */
  #followArrow(): void {
    const { scheduler } = this.scene;
    // Inputs queue up while the worker is busy, and one that came before may have popped or covered it.
    scheduler.runFrame();
    if (this.isDestroyed || this.presence !== Presence.Shown) return;
    const destination = this.closest(Destination);
    if (!destination) this.closest(PageStack)?.takeBack();
    else if (!destination.refusesBack()) destination.stack.pop();
    scheduler.runFrame();
  }

  protected override described(call: Call): void {
    const destination = this.#isReady ? undefined : this.closest(Destination);
    this.#isReady = true;
    if (destination && (!destination.node || destination.node.isDestroyed)) {
      const { stack, entry } = destination;
      const { data } = this.scene.routes[entry.info.name] ?? {};
      const getConfigInRouteMap = (): unknown => data && { name: entry.info.name, data };
      destination.node = this;
      this.emit(
        'onReady',
        keepInContext({
          pathStack: stack,
          pathInfo: entry.info,
          navDestinationId: String(this.id),
          getConfigInRouteMap,
        }),
      );
    }
    super.described(call);
  }
}
