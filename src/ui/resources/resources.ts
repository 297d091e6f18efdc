import type { Configuration } from '../../core/ability/common/configuration.ts';
import { warn } from '../../core/base/reporter.ts';
import type { ResourceFolder } from '../manifest.ts';
import { foldersFor, isDark, localeOf } from './qualifiers.ts';
import { isResource, keyOf, keyOfId, type Resource } from './resource.ts';
import { systemValue } from './system.ts';

const REFERENCE = /^\$(ohos:)?(string|color|float|integer|boolean|media|strarray|intarray|plural):(\S+)$/;
const PLACEHOLDER = /%(?:(\d+)\$)?(?:\.(\d))?([sdf%])/g;

/** An app's resources. Every lookup reads the configuration, so that a page which shows one follows it. */
export class Resources {
  readonly isResource: typeof isResource = isResource;
  readonly #folders: ResourceFolder[];
  readonly #config: () => Configuration;
  readonly #missing = new Set<string>();
  #ranking?: { settings: string; folders: ResourceFolder[] };

  constructor(folders: ResourceFolder[], config: () => Configuration) {
    this.#folders = folders;
    this.#config = config;
  }

  /** Strings come formatted, floats and colours as the file has them, media as URLs. */
  resolve(resource: Resource): unknown {
    return this.get(keyOf(resource), resource.params.slice(1));
  }

  /** Text, or a reference such as `$string:x`. */
  text(label: string): string {
    return String(this.#follow(label, []) ?? label);
  }

  /** By type and name, as in `string.title`. A plural's first argument is the count that chooses its form. */
  get(key: string, args: readonly unknown[]): unknown {
    const value = this.#find(key, []);
    if (typeof value === 'string') return this.#format(value, args);
    if (!key.startsWith('plural.')) return value;
    const forms = value as Record<string, string>;
    const form = forms[new Intl.PluralRules(localeOf(this.#config()).baseName).select(Number(args[0]))] ?? forms.other;
    return this.#format(this.text(form ?? ''), args.length > 1 ? args.slice(1) : args);
  }

  has(key: string): boolean {
    return this.#folders.some(({ values }) => Object.hasOwn(values, key));
  }

  keyOfId(id: number): string | undefined {
    return keyOfId(id, () => this.#folders.flatMap(({ values }) => Object.keys(values)));
  }

  /** `trail` holds the resources whose references have led here. */
  #find(key: string, trail: string[]): unknown {
    const config = this.#config();
    if (trail.includes(key)) return this.#standIn(key, 'refers to itself');
    const lookUp = (name: string): unknown =>
      this.#foldersFor(config).find(({ values }) => Object.hasOwn(values, name))?.values[name];
    const value = lookUp(key) ?? systemValue(key, isDark(config), lookUp('sys.icons'));
    if (value !== undefined) return this.#follow(value, [...trail, key]);
    return this.#standIn(key, key.startsWith('sys.') ? 'is not available in a browser' : 'was not found');
  }

  #follow(value: unknown, trail: string[]): unknown {
    if (Array.isArray(value)) return value.map((item) => this.#follow(item, trail));
    const [, system, type, name] = (typeof value === 'string' && REFERENCE.exec(value)) || [];
    return name ? this.#find(`${system ? 'sys.' : ''}${type}.${name}`, trail) : value;
  }

  #foldersFor(config: Configuration): ResourceFolder[] {
    const settings = [config.locale, config.language, config.colorMode, config.direction, config.screenDensity].join();
    if (this.#ranking?.settings !== settings) this.#ranking = { settings, folders: foldersFor(this.#folders, config) };
    return this.#ranking.folders;
  }

  /** A missing string shows as its name, which tells more than a gap would. */
  #standIn(key: string, fault: string): string | undefined {
    const name = /^(sys|rawfile)\./.test(key) ? key.replace('rawfile.', 'rawfile/') : `app.${key}`;
    if (!this.#missing.has(key)) warn(`The resource ${name} ${fault}.`);
    this.#missing.add(key);
    return /^(?:sys\.)?(?:string|plural)\.(.*)$/s.exec(key)?.[1];
  }

  #format(template: string, args: readonly unknown[]): string {
    if (!args.length) return template;
    let next = 0;
    return template.replace(PLACEHOLDER, (placeholder, position?: string, decimals?: string, kind?: string) => {
      if (kind === '%') return '%';
      const index = position ? Number(position) - 1 : next++;
      if (!(index in args)) return placeholder;
      const value = isResource(args[index]) ? this.resolve(args[index]) : args[index];
      if (typeof value !== 'number') return String(value);
      if (kind === 'd') return String(Math.trunc(value));
      return decimals ? value.toFixed(Number(decimals)) : String(value);
    });
  }
}
