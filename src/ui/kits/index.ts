/** All that the kits offer. A name that is only a type needs no entry. */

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
export * as curves from '../animation/curves.ts';
export * as matrix4 from '../animation/matrix4.ts';
export * from '../builder-nodes/classes.ts';
export { ImmersiveMode, LevelMode, LevelOrder } from '../dialogs/levels.ts';
export * from '../lifecycle/decorators.ts';
export { CustomComponentLifecycleState } from '../lifecycle/lifecycle.ts';
export * from '../modifiers/classes.ts';
export { ConnectOptions, LengthMetrics, LengthUnit, promptAction, router, window } from './arkui.ts';
export { ColorMetrics } from './color-metrics.ts';
export * as emitter from './emitter.ts';
export * as hiTraceMeter from './hi-trace-meter.ts';
export * as rpc from './rpc.ts';
export * as util from './util.ts';
export * as webview from './webview.ts';

const json: JSON = JSON;

export { LengthMetricsUnit } from '../canvas/enums.ts';
export { json as JSON };
