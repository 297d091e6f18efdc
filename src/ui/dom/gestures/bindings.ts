/** Which gestures each element has. */

import type { Precedence } from '../../gestures/protocol.ts';
import type { View } from '../component.ts';
import type { Recognizer } from './recognizer.ts';

/** A gesture of one component, for one contest. */
export interface Binding {
  /** A component's own drag is `builtIn`. It comes before the gestures that the app has bound to that component. */
  precedence: Precedence | 'builtIn';
  recognizer: Recognizer;
  /** Whether it switches off the gestures of all that is inside. */
  masks?: boolean;
  /** The `PanDirection` bits that the scrolling elements inside leave to it. */
  overscroll?: number;
}

/** Makes a component's bindings for a contact that has come down on the elements `path`. */
export type Binder = (settle: () => void, path: Element[]) => Binding[];

export const bound = new WeakMap<Element, { view: View; binders: Set<Binder> }>();
