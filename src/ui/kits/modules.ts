/** Which system module has which name of `index.ts`. Only the compiler reads this, so no site ships it. */

import * as nodeClasses from '../builder-nodes/classes.ts';
import * as modifierClasses from '../modifiers/classes.ts';

const STATE_MANAGEMENT = [
  ...['AppStorageV2', 'PersistenceV2', 'ConnectOptions', 'Type', 'UIUtils', 'CustomComponentLifecycleState'],
  ...['ComponentInit', 'ComponentAppear', 'ComponentBuilt', 'ComponentDisappear'],
  ...['ComponentReuse', 'ComponentRecycle', 'ComponentActive', 'ComponentInactive'],
];

const NODES = Object.keys(nodeClasses);
const MODIFIERS = Object.keys(modifierClasses);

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
    'LengthMetricsUnit',
    'ColorMetrics',
  ],
  '@kit.PerformanceAnalysisKit': ['hilog', 'hiTraceMeter'],
  '@kit.BasicServicesKit': ['BusinessError', 'emitter'],
  '@kit.ArkWeb': ['webview'],
  '@kit.IPCKit': ['rpc'],
  '@kit.ArkTS': ['util', 'JSON'],
  '@ohos.arkui.StateManagement': STATE_MANAGEMENT,
  '@ohos.arkui.modifier': MODIFIERS,
  '@ohos.arkui.node': [...NODES, 'LengthMetrics', 'LengthUnit', 'LengthMetricsUnit', 'ColorMetrics'],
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
