/**
 * Lines up the recognisers on a contact's path, in the order in which a device prefers them: a component's
 * `priorityGesture`, then all that is inside it, then its click and its own drags, then its `gesture`. What the browser
 * or other components do by themselves takes part through a stand-in, which only competes.
 */

import { PanDirection } from '../../gestures/enums.ts';
import type { View } from '../component.ts';
import { type Binding, bound } from './bindings.ts';
import type { Contact } from './contact.ts';
import { Exclusive, Parallel } from './groups.ts';
import { dragDirectionsOf, scrollDirectionsOf } from './native-drags.ts';
import { Pan } from './pan.ts';
import { Tap } from './presses.ts';
import type { Leaf, Recognizer, Setup } from './recognizer.ts';

const CLICKABLE = '[data-clickable], button, input, select, textarea, label, a[href]';

export interface LineUp {
  root: Recognizer;
  /** The single gestures of the bindings, and those of them that are not parallel. */
  gestures: Leaf[];
  rivals: Leaf[];
  /** The stand-ins, innermost first. */
  clicks: Leaf[];
  drags: Leaf[];
  /** Those of `drags` that a script follows, which has to be told when it has lost. */
  scripted: Leaf[];
  isMasked: boolean;
}

export interface Referee {
  settle(): void;
  /** The click has been granted to this element. */
  click(element: Element): void;
}

/** The views on a path, as far as they can be reached from those that have gestures. */
function viewsOn(path: Element[]): Map<Element, View> {
  const views = new Map<Element, View>();
  const add = (view: View | undefined): void => {
    if (!view || views.has(view.element)) return;
    views.set(view.element, view);
    add(view.parent);
    add(view.children.find(({ element }) => path.includes(element)));
  };
  for (const element of path) add(bound.get(element)?.view);
  return views;
}

/** A Button with no `onClick` leaves a tap to others. */
function isClickable(element: Element, view: View | undefined): boolean {
  return view?.type === 'Button' ? view.has('onClick') || view.has('bindMenu') : element.matches(CLICKABLE);
}

export function lineUp({ path, isMouse }: Contact, { settle, click }: Referee): LineUp {
  const views = viewsOn(path);
  const bindings = path.map((each) => [...(bound.get(each)?.binders ?? [])].flatMap((bind) => bind(settle, path)));
  const leavesOf = (some: Binding[]): Leaf[] => some.flatMap(({ recognizer }) => recognizer.leaves);
  const all: LineUp = {
    root: new Exclusive([]),
    gestures: leavesOf(bindings.flat()),
    rivals: leavesOf(bindings.flat().filter(({ precedence }) => precedence !== 'parallelGesture')),
    clicks: [],
    drags: [],
    scripted: [],
    isMasked: false,
  };
  // Two fingers must not scroll before they have had the time to pinch.
  const isFingerCountLimited = all.gestures.some(({ fingersNeeded }) => fingersNeeded > 1);

  const standInsOf = (element: Element, depth: number): Leaf[] => {
    const view = views.get(element);
    const setup = (given: Setup['given'], tell = (): void => {}): Setup => ({ element, given, tell, settle });
    const pan = (direction: number): Leaf[] => (direction ? [new Pan(setup({ direction, isFingerCountLimited }))] : []);
    const yielded = bindings.slice(depth + 1).flatMap((outer) => outer.map(({ overscroll = 0 }) => overscroll));
    const scrolls = isMouse ? PanDirection.None : scrollDirectionsOf(element);
    const scrolling = pan(yielded.reduce((kept, each) => kept & ~each, scrolls));
    const scripted = view?.get('disableSwipe') === true ? [] : pan(dragDirectionsOf(element, isMouse));
    const clicks = isClickable(element, view) ? [new Tap(setup({}, () => click(element)))] : [];
    all.clicks.push(...clicks);
    all.drags.push(...scripted, ...scrolling);
    all.scripted.push(...scripted);
    return [...clicks, ...scripted, ...scrolling];
  };

  for (const [depth, element] of path.entries()) {
    const own = (wanted: Binding['precedence']): Recognizer[] =>
      bindings[depth].filter(({ precedence }) => precedence === wanted).map(({ recognizer }) => recognizer);
    if (bindings[depth].some(({ masks }) => masks)) {
      all.root.reject();
      all.isMasked = true;
    }
    const builtIn = [...standInsOf(element, depth), ...own('builtIn')];
    const members = [...own('priorityGesture'), all.root, ...builtIn, ...own('gesture')];
    if (members.length > 1) all.root = new Exclusive(members);
    if (own('parallelGesture').length) all.root = new Parallel([all.root, ...own('parallelGesture')]);
  }
  return all;
}
