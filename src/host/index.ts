export type { ConfigurationOverrides } from '../core/ability/configuration.ts';
export type { HubMode } from '../core/protocol/lobby.ts';
export { startApp } from './start-app.ts';
export type {
  AbilityEnd,
  AbilityHandle,
  AbilityOptions,
  App,
  AppOptions,
  AppStatus,
  LaunchType,
  Remote,
} from './types.ts';
