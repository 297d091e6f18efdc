import * as attributes from '../../src/ui/dom/attributes/index.ts';
import * as components from '../../src/ui/dom/components/index.ts';
import * as nodes from '../../src/ui/dom/nodes/index.ts';

export { WindowView } from '../../src/ui/dom/window-view.ts';

export const catalog = { components: { ...components, ...nodes }, attributes };
