/** The system modules that ArkTS may import. Names that are used only as types need no entry: they are dropped. */

const KITS_MODULE = 'arkstage/internal/kits';
const STATE_MANAGEMENT = ['AppStorageV2', 'PersistenceV2', 'ConnectOptions', 'Type', 'UIUtils'];

const NAMED_EXPORTS: Record<string, string[]> = {
  '@kit.AbilityKit': ['UIAbility', 'AbilityStage', 'AbilityConstant', 'ConfigurationConstant', 'contextConstant'],
  '@kit.ArkUI': [...STATE_MANAGEMENT, 'router', 'window', 'promptAction', 'LengthMetrics', 'LengthUnit'],
  '@kit.PerformanceAnalysisKit': ['hilog', 'hiTraceMeter'],
  '@kit.BasicServicesKit': ['BusinessError', 'emitter'],
  '@kit.IPCKit': ['rpc'],
  '@kit.ArkTS': ['util', 'JSON'],
  '@ohos.arkui.StateManagement': STATE_MANAGEMENT,
  '@ohos.arkui.node': ['LengthMetrics', 'LengthUnit'],
  '@ohos.base': ['BusinessError'],
};

const DEFAULT_EXPORTS: Record<string, string> = {
  '@ohos.app.ability.UIAbility': 'UIAbility',
  '@ohos.app.ability.AbilityStage': 'AbilityStage',
  '@ohos.app.ability.AbilityConstant': 'AbilityConstant',
  '@ohos.app.ability.ConfigurationConstant': 'ConfigurationConstant',
  '@ohos.app.ability.contextConstant': 'contextConstant',
  '@ohos.router': 'router',
  '@ohos.window': 'window',
  '@ohos.promptAction': 'promptAction',
  '@ohos.hilog': 'hilog',
  '@ohos.hiTraceMeter': 'hiTraceMeter',
  '@ohos.events.emitter': 'emitter',
  '@ohos.rpc': 'rpc',
  '@ohos.util': 'util',
  '@ohos.util.json': 'JSON',
};

export const SUPPORTED_KITS: string[] = Object.keys({ ...NAMED_EXPORTS, ...DEFAULT_EXPORTS });

/** Also true for a system module that is not supported. A package's scope, as in `@ohos/axios`, has a slash. */
export function isKit(specifier: string): boolean {
  return /^@(kit|ohos|arkts|hms|system)\.[\w.]+$/.test(specifier);
}

function exportsOfKit(specifier: string): string[] {
  return NAMED_EXPORTS[specifier] ?? (specifier in DEFAULT_EXPORTS ? ['default'] : []);
}

export function runtimeNameOf(specifier: string, name: string): string {
  return name === 'default' ? DEFAULT_EXPORTS[specifier] : name;
}

export function codeOfKit(specifier: string): string {
  const names = exportsOfKit(specifier).map((name) =>
    name === 'default' ? `${runtimeNameOf(specifier, name)} as default` : name,
  );
  return `export { ${names.join(', ')} } from '${KITS_MODULE}';`;
}

/** Why that cannot be imported, unless it can. The name of a whole module is `*`. */
export function refusalOfImport(specifier: string, name: string): string | undefined {
  const offered = exportsOfKit(specifier);
  if (!offered.length) return `${specifier} is not supported in the browser. docs/arkts.md lists the modules that are.`;
  if (name === '*' || offered.includes(name)) return undefined;
  return `${name} of ${specifier} is not supported in the browser. That module has: ${offered.join(', ')}.`;
}
