import type { Pages } from '../pages.ts';
import { currentAbility, currentTools } from '../pages.ts';
import { Element } from '../tree/element.ts';
import { Presence, type View } from '../tree/view.ts';
import { Layer, type LayerOptions } from './layer.ts';
import { LevelMode } from './levels.ts';

/** A press calls `action`, and closes the dialog. */
export interface DialogButton {
  /** Its label: a string or a resource. */
  value: unknown;
  action?(): void;
  enabled?: boolean;
  defaultFocus?: boolean;
  /** A `DialogButtonStyle`. */
  style?: number;
  fontColor?: unknown;
  backgroundColor?: unknown;
}

/** Besides these, it takes the options that ArkUI's dialogs share, such as `alignment`, `offset` and `maskRect`. */
export interface DialogOptions extends LayerOptions {
  title?: unknown;
  subtitle?: unknown;
  message?: unknown;
  /** The name for a screen reader, if there is no title. */
  accessibilityText?: unknown;
  /** Choices in a list, under the message. */
  sheets?: { title: unknown; icon?: unknown; action?(): void }[];
  buttons?: DialogButton[];
}

/**
 * Opens a dialog in this ability's window: a title, a message, `content` and a row of buttons, each of them optional.
 * `content` is UI code, as the body of a builder is. `cancel` is called if the user leaves by Back, Escape or the mask.
 * Call `close` on the result to close it. The words by which an app gets here belong in `DIALOG_WORDS`, in
 * `extensions/needs.ts`, so that its site ships the dialog's node, and the browser's Back closes it.
 */
export function openDialog(options: DialogOptions, content?: () => void): Layer {
  const pages = currentPages();
  const { top } = pages.stack;
  const screen = options.levelMode === LevelMode.EMBEDDED && top ? (topDestinationIn(top) ?? top) : undefined;
  return new Layer(pages, 'Dialog', { ...options, isEmbedded: screen !== undefined }, content, screen);
}

export function currentPages(): Pages {
  // It throws where there are none.
  currentTools();
  return currentAbility().window.content as Pages;
}

function topDestinationIn(view: View): View | undefined {
  for (const child of view.children.toReversed()) {
    if (child.presence !== Presence.Shown) continue;
    const isDestination = child instanceof Element && child.type === 'NavDestination';
    const found = topDestinationIn(child) ?? (isDestination ? child : undefined);
    if (found) return found;
  }
  return undefined;
}
