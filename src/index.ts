export * as AbilityConstant from './core/ability/ability-constant.ts';
export type { AbilityInfo, UIAbilityContext } from './core/ability/ability-context.ts';
export { AbilityStage, type AbilityStageContext } from './core/ability/ability-stage.ts';
export type { ApplicationContext, EnvironmentCallback } from './core/ability/application.ts';
export type { AsyncCallback } from './core/ability/async-callback.ts';
export type { Configuration } from './core/ability/configuration.ts';
export * as ConfigurationConstant from './core/ability/configuration-constant.ts';
export * as contextConstant from './core/ability/context-constant.ts';
export type { EventHub } from './core/ability/event-hub.ts';
export { hilog } from './core/ability/hilog.ts';
export { UIAbility } from './core/ability/ui-ability.ts';
export type { AbilityResult, Want } from './core/ability/want.ts';
export type { UIContext, WindowStage } from './core/ability/window-stage.ts';
export { BusinessError } from './core/errors.ts';
export { onError, saved, synced, watch } from './core/functions.ts';
export { Observed, registerClass, Track } from './core/observed/decorators.ts';
export { AppStorage } from './core/stores/app-storage.ts';
export { ColorMode, Environment, type EnvPropsOptions, LayoutDirection } from './core/stores/environment.ts';
export { LocalStorage } from './core/stores/local-storage.ts';
export { PersistentStorage, type PersistPropsOptions } from './core/stores/persistent-storage.ts';
export type { AbstractProperty, SubscribedAbstractProperty } from './core/stores/properties.ts';
export { transaction } from './core/transactions.ts';
export type { MonitorOptions } from './core/v2/added-monitors.ts';
export { Computed } from './core/v2/computed.ts';
export type { IMonitor, IMonitorValue } from './core/v2/monitor.ts';
export { Monitor, type MonitorDecoratorOptions, SyncMonitor } from './core/v2/monitor-decorators.ts';
export { ObservedV2, Trace } from './core/v2/observed-v2.ts';
export { Type, type TypeConstructor } from './core/v2/type.ts';
export { type ObservedResult, UIUtils } from './core/v2/ui-utils.ts';
export { AppStorageV2 } from './core/v2-stores/app-storage-v2.ts';
export type { StorageDefaultCreator, TypeConstructorWithArgs } from './core/v2-stores/connecting.ts';
export type { PersistenceErrorCallback } from './core/v2-stores/persistence-errors.ts';
export {
  type CollectionType,
  type ConnectOptions,
  type ConnectOptionsCollections,
  PersistenceV2,
} from './core/v2-stores/persistence-v2.ts';
