import { BusinessError } from '../../core/base/errors.ts';
import { currentTools, type Pages } from '../pages.ts';
import type { NodeId } from '../protocol.ts';
import { Element } from '../tree/element.ts';
import { Presence, type View } from '../tree/view.ts';

/** A device's codes. They are not in `ErrorCode`, which every app downloads. */
const REFUSALS = {
  150001: 'cannot take the focus. It is disabled, or has focusable(false).',
  150002: 'is inside one that cannot take the focus.',
  150003: 'is not on the screen. Give it that id, and ask once it has appeared.',
};

interface FocusController {
  requestFocus(id: string): void;
  clearFocus(): void;
  activate(isActive: boolean): void;
  setAutoFocusTransfer(isOn: boolean): void;
  setKeyProcessingMode(mode: number): void;
}

interface FocusTools {
  getFocusController(): FocusController;
  focusControl: typeof focusControl;
}

export const focusControl = {
  /** Takes effect after the next frame, so it also reaches a component that the same handler brings about. */
  requestFocus: (id: string): boolean => currentTools<FocusTools>().focusControl.requestFocus(id),
};

function refusesFocus(view: View): boolean {
  const { enabled, focusable } = (view instanceof Element && view.attributes) || {};
  return enabled?.[0] === false || focusable?.[0] === false;
}

function isInsideRefusal({ parent }: View): boolean {
  return parent !== undefined && (refusesFocus(parent) || isInsideRefusal(parent));
}

export function addFocus({ scene, overlay }: Pages): void {
  const { surface } = scene;
  const focuser = new Element(overlay, 'Focuser').mount().draw();
  const command = (name: string, ...args: unknown[]): void => surface.send(['command', focuser.id, name, args]);

  // The tree of views does not lead into builders that are arguments, so the nodes are listed as they come and go.
  const nodes = new Map<NodeId, unknown>();
  const [add, remove] = [surface.add.bind(surface), surface.remove.bind(surface)];
  surface.add = (node) => {
    const id = add(node);
    nodes.set(id, node);
    return id;
  };
  surface.remove = (id) => {
    nodes.delete(id);
    remove(id);
  };

  const refusalOf = (name: string): keyof typeof REFUSALS | undefined => {
    const isNamed = ({ attributes }: Element): boolean => [attributes?.id?.[0], attributes?.key?.[0]].includes(name);
    const found = [...nodes.values()].findLast(
      (node): node is Element => node instanceof Element && isNamed(node) && node.presence === Presence.Shown,
    );
    if (!found) return 150003;
    if (refusesFocus(found)) return 150001;
    return isInsideRefusal(found) ? 150002 : undefined;
  };

  const controller: FocusController = {
    requestFocus(id) {
      const code = refusalOf(id);
      if (code) throw new BusinessError(code, `The component with the id '${id}' ${REFUSALS[code]}`);
      command('requestFocus', id);
    },
    clearFocus: () => command('clearFocus'),
    // The browser decides when the focus shows, and where keys go.
    activate() {},
    setAutoFocusTransfer() {},
    setKeyProcessingMode() {},
  };
  const requestFocus = (id: string): boolean => {
    const refusal = refusalOf(id);
    if (refusal !== 150002) command('requestFocus', id);
    return !refusal;
  };
  const tools: FocusTools = { getFocusController: () => controller, focusControl: { requestFocus } };
  Object.assign(scene.uiContext, tools);
}
