/** All that the kits offer, and which system module has which name. A name that is only a type needs no entry. */

import * as nodeClasses from '../builder-nodes/classes.ts';
import * as modifierClasses from '../modifiers/classes.ts';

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

export { json as JSON };

const STATE_MANAGEMENT = [
  ...['AppStorageV2', 'PersistenceV2', 'ConnectOptions', 'Type', 'UIUtils', 'CustomComponentLifecycleState'],
  ...['ComponentInit', 'ComponentAppear', 'ComponentBuilt', 'ComponentDisappear'],
  ...['ComponentReuse', 'ComponentRecycle', 'ComponentActive', 'ComponentInactive'],
];

const NODES = /* @__PURE__ */ Object.keys(nodeClasses);
const MODIFIERS = /* @__PURE__ */ Object.keys(modifierClasses);

/** By specifier: the names that a module exports, or the one name that is its default export. */
export const modules: Record<string, string[] | string> = {
  '@kit.AbilityKit': ['UIAbility', 'AbilityStage', 'AbilityConstant', 'ConfigurationConstant', 'contextConstant'],
  '@kit.ArkUI': [
    ...STATE_MANAGEMENT,
    ...['curves', 'matrix4'],
    ...NODES,
    ...MODIFIERS,
    'router',
    'window',
    'promptAction',
    ...['LevelMode', 'LevelOrder', 'ImmersiveMode'],
    'LengthMetrics',
    'LengthUnit',
    'ColorMetrics',
  ],
  '@kit.PerformanceAnalysisKit': ['hilog', 'hiTraceMeter'],
  '@kit.BasicServicesKit': ['BusinessError', 'emitter'],
  '@kit.ArkWeb': ['webview'],
  '@kit.IPCKit': ['rpc'],
  '@kit.ArkTS': ['util', 'JSON'],
  '@ohos.arkui.StateManagement': STATE_MANAGEMENT,
  '@ohos.arkui.modifier': MODIFIERS,
  '@ohos.arkui.node': [...NODES, 'LengthMetrics', 'LengthUnit', 'ColorMetrics'],
  '@ohos.base': ['BusinessError'],
  '@ohos.app.ability.UIAbility': 'UIAbility',
  '@ohos.app.ability.AbilityStage': 'AbilityStage',
  '@ohos.app.ability.AbilityConstant': 'AbilityConstant',
  '@ohos.app.ability.ConfigurationConstant': 'ConfigurationConstant',
  '@ohos.app.ability.contextConstant': 'contextConstant',
  '@ohos.curves': 'curves',
  '@ohos.matrix4': 'matrix4',
  '@ohos.router': 'router',
  '@ohos.window': 'window',
  '@ohos.promptAction': 'promptAction',
  '@ohos.prompt': 'promptAction',
  '@ohos.hilog': 'hilog',
  '@ohos.hiTraceMeter': 'hiTraceMeter',
  '@ohos.events.emitter': 'emitter',
  '@ohos.web.webview': 'webview',
  '@ohos.rpc': 'rpc',
  '@ohos.util': 'util',
  '@ohos.util.json': 'JSON',
};
