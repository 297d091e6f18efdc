export { explore } from './explore.ts';
export { resetStores } from './reset-stores.ts';
export type { ExploreError, ExploreOptions, Simulation, TestAbility, TestContext } from './types.ts';
