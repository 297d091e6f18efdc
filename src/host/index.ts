export type { ConfigurationOverrides } from '../core/ability/common/configuration.ts';
export type { AbilityEnd, AbilityHandle, LaunchType, Remote } from '../core/ability/page/types.ts';
export { startApp } from './start-app.ts';
export type { AbilityOptions, App, AppOptions, AppStatus } from './types.ts';
