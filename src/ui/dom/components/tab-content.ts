import type { Component } from '../component.ts';
import { VIEWPORT_CSS } from '../shared/areas.ts';

export const TabContent: Component = {
  css: `--ark-align-x: safe center; --ark-align-y: safe center; ${VIEWPORT_CSS}
    place-content: var(--ark-align-y); align-items: var(--ark-align-x); .ark-Wrapper > & { place-self: stretch; }
    /* Its size is up to the Tabs, whatever it is told. */
    width: auto !important; height: auto !important; container-type: size !important;`,
  args: () => ({ '@role': 'tabpanel' }),
  builders: ['tabBar.0', 'tabBar.0.builder'],
  uses: ['tabBar'],
};
