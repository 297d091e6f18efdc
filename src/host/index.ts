export type { ConfigurationOverrides } from '../core/ability/configuration.ts';
export type { AbilityEnd, AbilityHandle, LaunchType, Remote } from '../core/launch/types.ts';
export { startApp } from './start-app.ts';
export type { AbilityOptions, App, AppOptions, AppStatus } from './types.ts';
