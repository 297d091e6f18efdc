export { explore } from './explore.ts';
export { renderPage } from './pages/render-page.ts';
export type { RenderedPage, RenderPageOptions } from './pages/types.ts';
export { resetStores } from './reset-stores.ts';
export type { ExploreError, ExploreOptions, Simulation, TestAbility, TestContext, TestTab } from './types.ts';
