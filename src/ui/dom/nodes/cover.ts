import { ModalTransition } from '../../dialogs/enums.ts';
import { type Component, elementsOf } from '../component.ts';
import { Layer, layerNode } from '../layers/layer.ts';
import { placeChildren } from '../place-children.ts';
import { color } from '../values.ts';

const CSS = `
  & > .ark-panel {
    position: absolute; inset: 0; align-items: safe center; justify-content: safe center; overflow: auto;
    background: none;
  }`;

/** The content of `bindContentCover`, over the whole window. */
export const Cover: Component = /* @__PURE__ */ layerNode(CSS, (view) => {
  const layer = new Layer(view);
  return {
    update() {
      const { modalTransition, backgroundColor } = layer.given;
      layer.away = modalTransition === ModalTransition.ALPHA ? { opacity: 0 } : { translate: '0 100%' };
      if (modalTransition === ModalTransition.NONE) layer.away = undefined;
      const panel = { '@role': 'dialog', 'background-color': color(backgroundColor) };
      layer.update({ isModal: true, mask: undefined, autoCancel: false, panel });
    },
    arrange() {
      placeChildren(layer.panel, elementsOf(view.children));
      layer.name();
    },
    leave: () => layer.leave(),
  };
});
