import { GestureMask, GestureMode } from '../../gestures/enums.ts';
import type { GestureEntry } from '../../gestures/protocol.ts';
import type { AttributeGroup, Feature, View } from '../component.ts';
import { isControl } from '../elements.ts';
import type { Binding } from '../gestures/bindings.ts';
import { bindGestures } from '../gestures/contest.ts';
import { gestureEventOf, inputOf } from '../gestures/events.ts';
import { Exclusive, Parallel, Sequence } from '../gestures/groups.ts';
import { addKeys, call, entriesOf, wheelPinch } from '../gestures/other-input.ts';
import { Pan } from '../gestures/pan.ts';
import { LongPress, Tap } from '../gestures/presses.ts';
import type { Recognizer, Setup } from '../gestures/recognizer.ts';
import { Swipe } from '../gestures/swipe.ts';
import { Pinch, Rotation } from '../gestures/two-fingers.ts';
import type { Look } from '../look.ts';
import { pick } from '../values.ts';

const LEAVES = { Tap, LongPress, Pan, Pinch, Rotation, Swipe };
const GROUPS = { [GestureMode.Parallel]: Parallel, [GestureMode.Exclusive]: Exclusive };

/** The recognisers keep the options that they start with, so a rerun does not disturb a gesture that is under way. */
function bindingsOf(view: View, settle: () => void): Binding[] {
  const [{ element }, entries] = [view, entriesOf(view)];
  const recognizerOf = (entry: GestureEntry): Recognizer => {
    const tell: Setup['tell'] = (callback, details, fingers, latest) =>
      call(view, entry, callback, () => {
        const input = latest ? inputOf(element, latest.down, latest.event) : {};
        return { ...gestureEventOf(element, input, fingers), ...details };
      });
    const setup = { element, given: entry.given, tell, settle };
    if (entry.gestureKind !== 'GestureGroup') return new LEAVES[entry.gestureKind](setup);
    const members = entries.filter(({ boundBy }) => boundBy === entries.indexOf(entry)).map(recognizerOf);
    return new (pick<typeof Parallel | typeof Exclusive>(GROUPS, entry.given.mode) ?? Sequence)(members, setup);
  };
  return entries.flatMap((entry) => {
    const { boundBy: precedence, mask } = entry;
    if (typeof precedence === 'number') return [];
    return { precedence, recognizer: recognizerOf(entry), masks: mask === GestureMask.IgnoreInternal };
  });
}

const gesture: Feature = (view, signal) => {
  const onWheel = wheelPinch(view);
  bindGestures(view, signal, (settle) => bindingsOf(view, settle));
  addKeys(view, signal);
  return {
    update(changed) {
      // Scrolling waits for such a listener, so only what can be pinched has one.
      if (!changed.has('gesture')) return;
      if (entriesOf(view, 'Pinch').length) view.element.addEventListener('wheel', onWheel, { signal, passive: false });
      else view.element.removeEventListener('wheel', onWheel);
    },
  };
};

function settle(look: Look, view: View): Look {
  if (!view.has('gesture')) return {};
  const [isTapped, isPressed] = [entriesOf(view, 'Tap').length > 0, entriesOf(view, 'LongPress').length > 0];
  const needsFocus = (isTapped || isPressed) && !isControl(view.element);
  return {
    '@data-gesture': isTapped ? 'tap' : '',
    ...(needsFocus && { '@tabindex': look['@tabindex'] ?? 0 }),
    ...(needsFocus && isTapped && view.component.canBeButton && { '@role': 'button' }),
  };
}

export const gestures: AttributeGroup = {
  css: `
    .ark[data-gesture] { -webkit-user-select: none; user-select: none; -webkit-touch-callout: none; }
    :where(.ark[data-gesture='tap']) { cursor: pointer; touch-action: manipulation; }`,
  features: { gesture },
  // The worker adds these to `gesture`.
  uses: ['priorityGesture', 'parallelGesture', 'gestureModifier'],
  settle,
};
