export type { ConfigurationOverrides } from '../core/ability/common/configuration.ts';
export type { AbilityEnd, AbilityHandle, LaunchType, Remote } from '../core/ability/page/types.ts';
export type { App, AppStatus } from '../core/app/types.ts';
export { eraseData } from './erase-data.ts';
export { startApp } from './start-app.ts';
export type { AbilityOptions, AppOptions } from './types.ts';
