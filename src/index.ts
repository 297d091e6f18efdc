export { callback, transfer } from './core/ability/calls/marks.ts';
export type { Callee, Caller, MessageSequence, Parcelable } from './core/ability/calls/types.ts';
export * as AbilityConstant from './core/ability/common/ability-constant.ts';
export type { AbilityInfo, UIAbilityContext } from './core/ability/common/ability-context.ts';
export { AbilityStage, type AbilityStageContext } from './core/ability/common/ability-stage.ts';
export type {
  ApplicationContext,
  ApplicationStateChangeCallback,
  EnvironmentCallback,
} from './core/ability/common/application.ts';
export type { AsyncCallback } from './core/ability/common/async-callback.ts';
export type { Configuration } from './core/ability/common/configuration.ts';
export * as ConfigurationConstant from './core/ability/common/configuration-constant.ts';
export type { EventHub } from './core/ability/common/event-hub.ts';
export { hilog } from './core/ability/common/hilog.ts';
export type { AbilityLifecycleCallback } from './core/ability/common/lifecycle-callback.ts';
export { UIAbility } from './core/ability/common/ui-ability.ts';
export type { AbilityResult, Want } from './core/ability/common/want.ts';
export type { UIContext, WindowStage } from './core/ability/common/window-stage.ts';
export { BusinessError } from './core/base/errors.ts';
export { onError, saved, synced, watch } from './core/binding/functions.ts';
export type { MonitorOptions } from './core/decorators/added-monitors.ts';
export { Computed } from './core/decorators/computed.ts';
export type { IMonitor, IMonitorValue, MonitorCallback } from './core/decorators/monitor.ts';
export { Monitor, type MonitorDecoratorOptions, SyncMonitor } from './core/decorators/monitor-decorators.ts';
export { Observed, Track } from './core/decorators/observed.ts';
export { ObservedV2, Trace } from './core/decorators/observed-v2.ts';
export { Type, type TypeConstructor } from './core/decorators/type.ts';
export { type Binding, type MutableBinding, type ObservedResult, UIUtils } from './core/decorators/ui-utils.ts';
export { type Change, watchChanges } from './core/features/changes/watch-changes.ts';
export { type Snapshot, snapshot } from './core/features/snapshots/snapshot.ts';
export { transaction } from './core/features/transactions/transactions.ts';
export { createUndo, type Undo } from './core/features/undo/create-undo.ts';
export { registerClass } from './core/observe/register-class.ts';
export { AppStorage } from './core/stores/v1/app-storage.ts';
export type { AppStorageKeys } from './core/stores/v1/app-storage-keys.ts';
export { ColorMode, Environment, type EnvPropsOptions, LayoutDirection } from './core/stores/v1/environment.ts';
export { LocalStorage } from './core/stores/v1/local-storage.ts';
export { PersistentStorage, type PersistPropsOptions } from './core/stores/v1/persistent-storage.ts';
export type { AbstractProperty, SubscribedAbstractProperty } from './core/stores/v1/properties.ts';
export { AppStorageV2 } from './core/stores/v2/app-storage-v2.ts';
export type { StorageDefaultCreator, TypeConstructorWithArgs } from './core/stores/v2/connecting.ts';
export * as contextConstant from './core/stores/v2/context-constant.ts';
export type { PersistenceErrorCallback } from './core/stores/v2/persistence-errors.ts';
export {
  type CollectionType,
  type ConnectOptions,
  type ConnectOptionsCollections,
  PersistenceV2,
} from './core/stores/v2/persistence-v2.ts';
export { revive } from './core/stores/v2/revive.ts';
