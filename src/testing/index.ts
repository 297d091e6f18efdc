export { explore } from './explore.ts';
export type { ExploreError, ExploreOptions, Simulation, TestAbility, TestContext } from './types.ts';
