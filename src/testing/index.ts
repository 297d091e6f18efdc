export { explore } from './explore.ts';
export type { ExploreError, ExploreOptions, Faults, Simulation, TestAbility, TestContext } from './types.ts';
