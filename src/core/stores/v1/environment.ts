import { currentContext } from '../../binding/current-context.ts';
import { OPEN } from '../../graph/store.ts';
import { checkDefaults } from './default-list.ts';
import { EnvironmentState } from './environment-state.ts';
import { SharedStore } from './shared-store.ts';

/** The values of the `colorMode` key. `ConfigurationConstant.ColorMode` numbers them the other way round. */
export enum ColorMode {
  LIGHT = 0,
  DARK = 1,
}

/** The values of the `layoutDirection` key, which is never `Auto`. */
export enum LayoutDirection {
  LTR = 0,
  RTL = 1,
  Auto = 2,
}

/** One entry of {@link Environment.envProps}. */
export interface EnvPropsOptions {
  key: string;
  defaultValue: number | string | boolean;
}

/**
 * Puts the system's settings into AppStorage, where they follow the system live. The built-in keys are `colorMode`,
 * `fontScale`, `fontWeightScale`, `layoutDirection`, `languageCode` and `accessibilityEnabled`.
 */
export class Environment {
  private constructor() {}

  /**
   * Creates the AppStorage key, with the system's value if it has one and otherwise with `value`. The key can then not
   * be deleted. If it exists already, nothing changes and the result is false.
   */
  static envProp<S>(key: string, value: S): boolean {
    const appStorage = currentContext().part(SharedStore);
    const { systemValues } = currentContext().part(EnvironmentState);
    if (appStorage.has(key)) return false;
    appStorage.findOrCreate(key, systemValues.get(key) ?? value);
    appStorage.environmentKeys.set(key, OPEN);
    if (!systemValues.has(key)) systemValues.set(key, value);
    return true;
  }

  /** `envProp` for each entry in turn. */
  static envProps(props: EnvPropsOptions[]): void {
    checkDefaults(currentContext().part(SharedStore), props, 'envProps');
    for (const { key, defaultValue } of props) Environment.envProp(key, defaultValue);
  }

  /** The keys that `envProp` has created, in any context, in order. */
  static keys(): string[] {
    return currentContext().part(SharedStore).environmentKeys.keys();
  }

  /** @deprecated Use {@link Environment.envProp}. */
  static EnvProp<S>(key: string, value: S): boolean {
    return Environment.envProp(key, value);
  }

  /** @deprecated Use {@link Environment.envProps}. */
  static EnvProps(props: { key: string; defaultValue: unknown }[]): void {
    Environment.envProps(props as EnvPropsOptions[]);
  }

  /** @deprecated Use {@link Environment.keys}. */
  static Keys(): string[] {
    return Environment.keys();
  }
}
