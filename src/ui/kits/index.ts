/** All that the kits offer. Which kit or `@ohos` module has which name is in the compiler's `kits.ts`. */

export * as AbilityConstant from '../../core/ability/common/ability-constant.ts';
export { AbilityStage } from '../../core/ability/common/ability-stage.ts';
export * as ConfigurationConstant from '../../core/ability/common/configuration-constant.ts';
export { hilog } from '../../core/ability/common/hilog.ts';
export { UIAbility } from '../../core/ability/common/ui-ability.ts';
export { BusinessError } from '../../core/base/errors.ts';
export { Type } from '../../core/decorators/type.ts';
export { UIUtils } from '../../core/decorators/ui-utils.ts';
export { AppStorageV2 } from '../../core/stores/v2/app-storage-v2.ts';
export * as contextConstant from '../../core/stores/v2/context-constant.ts';
export { PersistenceV2 } from '../../core/stores/v2/persistence-v2.ts';
export { ConnectOptions, LengthMetrics, LengthUnit, promptAction, router, window } from './arkui.ts';
export * as emitter from './emitter.ts';
export * as hiTraceMeter from './hi-trace-meter.ts';
export * as rpc from './rpc.ts';
export * as util from './util.ts';

const json: JSON = JSON;

export { json as JSON };
