/** Works out what a frame animates, from its patches and from the page before and after it is drawn. */

import { endOf, type FrameAnimation, type Timing } from '../../animation/timing.ts';
import { isVisible, type TimedPart, timedParts } from '../../animation/transitions.ts';
import { Visibility } from '../../enums.ts';
import type { Attributes, Frame, NodeId } from '../../protocol.ts';
import { unwrap, type View, type Views } from '../component.ts';
import { animationOf } from './coverage.ts';
import { Departure } from './departures.ts';
import { reportStop } from './endless.ts';
import { idleScrollers, keepFromScrolling } from './overflow.ts';
import { endWith, mayAnimate } from './play.ts';
import { outwardsFrom, Shifts } from './shifts.ts';
import { isNearSight } from './sight.ts';
import { dropOutdated, hasTracks, isContinuous, PropertyChange } from './tracks.ts';
import { prepareTransition } from './transition-looks.ts';

type Changes = Record<string, Attributes[string] | null>;

/** The containers whose children fade in and out in an `animateTo` with no `transition`. Others manage their own. */
const LAYOUTS =
  /^(Column|Row|Flex|Stack|RelativeContainer|Scroll|List.*|Grid.*|WaterFlow|FlowItem|Button|TabContent|NavDestination|Page|Wrapper|Slot)$/;
/** The nodes among their children that are no components. */
const HELPERS = ['Spacer', 'More'];
const FADE = [{ opacity: 0 }];
/** The properties that move an element or its children, and have no values between. */
const ALIGNING = /^(justify-|align-|--ark-align|flex-direction)/;

/** A glide from one layout to the next cannot repeat or run backwards, since the layout itself does not. */
const glides = ({ timing, span }: FrameAnimation): boolean =>
  !span && timing.iterations === 1 && !timing.direction.endsWith('reverse');

export class FrameMotion {
  readonly #views: Views;
  readonly #animation: FrameAnimation | undefined;
  readonly #changes = new Map<View, Map<string, PropertyChange>>();
  readonly #shifts = new Shifts();
  readonly #created = new Set<NodeId>();
  /** Those whose `visibility` lets them show again. */
  readonly #shown: [View, FrameAnimation | undefined][] = [];
  readonly #departures: [Departure, starts: (() => Animation[])[]][] = [];
  /** The elements whose animations may lead out of their containers. */
  readonly #moving: HTMLElement[] = [];
  /** Those that had animations before the frame. */
  readonly #animated: HTMLElement[] = [];
  #isAllowed: boolean | undefined;

  /** Make it before the frame is drawn. */
  constructor({ patches, animation }: Frame, views: Views) {
    this.#views = views;
    this.#animation = animation && endOf(animation.timing) > 0 ? animation : undefined;
    for (const patch of patches) {
      if (patch[0] === 'remove') this.#noteRemoval(new Set(patch[1].flatMap((id) => views.find(id) ?? [])));
      else if (patch[0] === 'create' && (this.#animation || patch[3].transition)) this.#created.add(patch[1]);
      else if (patch[0] === 'update' || patch[0] === 'children') {
        const view = views.find(patch[1]);
        if (view && patch[0] === 'update') this.#noteUpdate(view, patch[2]);
        if (view) this.#watchLayout(view, this.#animation);
      }
    }
  }

  /** Call this after the frame is drawn. */
  start(): void {
    const changes = [...this.#changes].flatMap(([view, own]) => (view.signal.aborted ? [] : [...own.values()]));
    const shown = this.#shown.filter(([{ element }]) => !Departure.turnBack(element));
    for (const [departure] of this.#departures) departure.hold();
    for (const change of changes) change.release();
    for (const element of this.#animated) dropOutdated(element);

    for (const change of changes) change.measure();
    const arrivals = [...this.#prepareArrivals(), ...shown.flatMap((each) => this.#prepareArrival(...each, true))];
    const scrollers = idleScrollers(this.#moving);

    const own = changes.flatMap((change) => change.start() ?? []);
    const all = [...own, ...arrivals.flatMap((start) => start())];
    for (const [departure, starts] of this.#departures) {
      const animations = starts.flatMap((start) => start());
      departure.endAfter(animations);
      all.push(...animations);
    }
    keepFromScrolling(scrollers, all);
    keepFromScrolling(scrollers, this.#shifts.start());
    if (this.#animation?.listener) reportStop(this.#views, this.#animation.listener, own);
  }

  /** Asked only when there is something to animate, since it forces a layout. */
  get #mayAnimate(): boolean {
    this.#isAllowed ??= mayAnimate(this.#views.root.element);
    return this.#isAllowed;
  }

  #noteUpdate(view: View, changes: Changes): void {
    if (hasTracks(view.element)) this.#animated.push(view.element);
    if (!this.#animation && !view.has('animation') && !('visibility' in changes)) return;
    for (const [name, values] of Object.entries(changes)) {
      const animation = animationOf(changes.animation ?? view.all('animation'), name, this.#animation);
      if (name === 'visibility') this.#noteVisibility(view, values?.[0], changes.transition, animation);
      if (!animation || !this.#mayAnimate) continue;
      const before = view.has(name) ? view.all(name) : null;
      for (const property of Object.keys({ ...view.lookOf({ [name]: before }), ...view.lookOf({ [name]: values }) })) {
        if (isContinuous(property)) this.#watch(view, property, animation, false);
        else if (ALIGNING.test(property) && glides(animation)) this.#watchAround(view, animation.timing);
      }
    }
  }

  #watch(view: View, property: string, animation: FrameAnimation, followsContent: boolean): void {
    const own = this.#changes.get(view) ?? new Map<string, PropertyChange>();
    this.#changes.set(view, own);
    if (!own.has(property)) own.set(property, new PropertyChange(view, property, animation, followsContent));
  }

  #watchAround({ element }: View, timing: Timing): void {
    for (const parent of [element, element.parentElement]) if (parent) this.#shifts.watchChildren(parent, timing);
  }

  /** A change in a component may resize it, and move its children and whatever lies beside it or its ancestors. */
  #watchLayout(view: View | undefined, animation: FrameAnimation | undefined): void {
    if (!view || !animation || !glides(animation) || !this.#mayAnimate) return;
    this.#watch(view, 'height', animation, true);
    // In any other container, a width that is on its way would wrap the text.
    if (view.type === 'Row') this.#watch(view, 'width', animation, true);
    for (const parent of outwardsFrom(view.element)) this.#shifts.watchChildren(parent, animation.timing);
    this.#moving.push(view.element);
  }

  #noteVisibility(view: View, visibility: unknown, transition: Changes[string], animation?: FrameAnimation): void {
    if (isVisible(visibility) === isVisible(view.get('visibility'))) return;
    this.#watchLayout(view.parent, this.#animation);
    if (isVisible(visibility)) {
      this.#shown.push([view, animation]);
      return;
    }
    const parts = timedParts(transition ?? transitionOf(view, true), false, animation);
    this.#depart(view, visibility === Visibility.None ? 'gone' : 'hidden', [[view, parts]]);
  }

  /** What is inside a removed component plays its own transition only if that component stays for one. */
  #noteRemoval(removed: Set<View>): void {
    const partsOf = (view: View, fades: boolean): [View, TimedPart[]] => [
      view,
      isVisible(view.get('visibility')) ? timedParts(transitionOf(view, fades), false, this.#animation) : [],
    ];
    // What a BuilderNode or a ComponentContent has built outlives its place, and may show elsewhere at once.
    const childrenOf = (view: View): View[] => view.children.filter((child) => removed.has(child));
    const inside = (view: View): View[] => childrenOf(view).flatMap((child) => [child, ...inside(child)]);
    for (const view of removed) {
      if (!view.parent || removed.has(view.parent)) continue;
      const own = partsOf(view, true);
      // A dialog or a cover is no component, so it stays for its content.
      const outermost = view.parent.type === 'Overlay' ? childrenOf(view) : [view];
      if (!own[1].length && !outermost.some((each) => partsOf(unwrap(each), false)[1].length)) continue;
      this.#depart(view, 'removed', [own, ...inside(view).map((each) => partsOf(each, false))]);
    }
  }

  #depart({ element }: View, fate: 'removed' | 'gone' | 'hidden', players: [View, TimedPart[]][]): void {
    const playing = players.filter(([, parts]) => parts.length);
    if (!playing.length || !this.#mayAnimate || !element.offsetParent || !isNearSight(element)) return;
    const starts = playing.map(([view, parts]) => prepareTransition(view.element, parts, false));
    this.#departures.push([new Departure(element, fate), starts]);
    this.#moving.push(element);
  }

  #prepareArrivals(): (() => Animation[])[] {
    const created = new Set([...this.#created].flatMap((id) => this.#views.find(id) ?? []));
    return [...created].flatMap((view) =>
      isVisible(view.get('visibility'))
        ? this.#prepareArrival(view, this.#animation, view.parent !== undefined && !created.has(view.parent))
        : [],
    );
  }

  #prepareArrival(view: View, animation: FrameAnimation | undefined, fades: boolean): (() => Animation[])[] {
    const parts = timedParts(transitionOf(view, fades && animation?.timing.iterations === 1), true, animation);
    if (!parts.length || !this.#mayAnimate) return [];
    if (!isNearSight(view.element) && parts.every(([, timing]) => Number.isFinite(timing.iterations))) return [];
    const start = prepareTransition(view.element, parts, true);
    this.#moving.push(view.element);
    return [
      () => {
        const animations = start();
        for (const each of animations) endWith(view.signal, each);
        return animations;
      },
    ];
  }
}

/** The arguments of its `transition`. `fades` allows the default one. */
function transitionOf(view: View, fades: boolean): unknown[] {
  if (view.has('transition') || unwrap(view).has('transition')) return view.all('transition');
  return fades && LAYOUTS.test(view.parent?.type ?? '') && !HELPERS.includes(view.type) ? FADE : [];
}
