/**
 * What passes between the components in an ability's worker and the window that draws them. All of it is plain data.
 */

import type { FrameAnimation } from './animation/timing.ts';

export type NodeId = number;

/** The window's content. Its children are the router's pages, and the last is the one that shows. */
export const ROOT: NodeId = 0;

/** Lies over all pages, for what belongs to the window and not to a page, such as a toast. */
export const OVERLAY: NodeId = 1;

/**
 * The arguments of each attribute, by its name and in the order of the source. `args` holds those of the call itself.
 * - Resources have been resolved, and controllers are left out.
 * - An event attribute, whose name starts with `on`, has no arguments: it only asks for the event.
 * - A function in a place that is declared for a builder has been drawn into a node of the type `Slot`, and a
 *   `SlotReference` stands for it.
 * - Any other function has become a `CallbackReference`.
 * - The argument of `stateStyles` has `Attributes` for each state.
 * - A form control has more, by which it knows when the app has set its value: see `forms`.
 */
export type Attributes = Record<string, unknown[]>;

export interface SlotReference {
  $slot: NodeId;
}

export interface CallbackReference {
  /** The name of the event that calls it. */
  $event: string;
}

/**
 * Besides the built-in components and those of `dom/nodes`, there are three types of node:
 * - `Page`: one page of the router.
 * - `Wrapper`: the invisible box that takes the attributes of a custom component.
 * - `Slot`: the content of a builder that is an argument.
 *
 * `if`, the loops and custom components have no node: their content is listed among the parent's children.
 */
export type Patch =
  | [op: 'create', id: NodeId, type: string, attributes: Attributes]
  /** Only those that have changed. Null stands for one that is no longer set. */
  | [op: 'update', id: NodeId, changes: Record<string, unknown[] | null>]
  /** The whole list. */
  | [op: 'children', id: NodeId, children: NodeId[]]
  /** Lists each node that has ended, descendants too. The window may go on showing one while it leaves. */
  | [op: 'remove', ids: NodeId[]]
  /** A call of the node's controller, such as a Scroller. These come last in a frame. */
  | [op: 'command', id: NodeId, name: string, args: unknown[]]
  | [op: 'window', state: WindowState]
  | [op: 'failure', failure: Failure];

export interface WindowState {
  title: string;
  isDark: boolean;
  language: string;
}

export interface Failure {
  message: string;
  stack?: string;
}

/** The patches of one frame, to be drawn together. */
export interface Frame {
  patches: Patch[];
  /** How many inputs the worker had handled. A control that has sent a later one must not take its value from here. */
  heard: number;
  /** Set if the frame holds what the closure of an `animateTo` has changed, and nothing else. */
  animation?: FrameAnimation;
}

export type Input =
  /**
   * An event is named after its attribute, as `onClick` is. One that starts with `$`, such as `$isOn`, tells that the
   * user has changed that option or attribute. It is sent whether or not anything is bound, and before `onChange`.
   * A text field sends `edit` in place of both, which `forms/edits.ts` describes.
   * `concealed` tells whether a container, such as Tabs, has turned away from that child.
   */
  | [kind: 'event', id: NodeId, name: string, args: unknown[]]
  /** The window's Back button. */
  | [kind: 'back'];
