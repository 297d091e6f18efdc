/** All that the kits offer. Which kit or `@ohos` module has which name is in the compiler's `kits.ts`. */

export * as AbilityConstant from '../../core/ability/ability-constant.ts';
export { AbilityStage } from '../../core/ability/ability-stage.ts';
export * as ConfigurationConstant from '../../core/ability/configuration-constant.ts';
export * as contextConstant from '../../core/ability/context-constant.ts';
export { hilog } from '../../core/ability/hilog.ts';
export { UIAbility } from '../../core/ability/ui-ability.ts';
export { BusinessError } from '../../core/errors.ts';
export { Type } from '../../core/v2/type.ts';
export { UIUtils } from '../../core/v2/ui-utils.ts';
export { AppStorageV2 } from '../../core/v2-stores/app-storage-v2.ts';
export { PersistenceV2 } from '../../core/v2-stores/persistence-v2.ts';
export { ConnectOptions, LengthMetrics, LengthUnit, promptAction, router, window } from './arkui.ts';
export * as emitter from './emitter.ts';
export * as hiTraceMeter from './hi-trace-meter.ts';
export * as util from './util.ts';

const json: JSON = JSON;

export { json as JSON };
