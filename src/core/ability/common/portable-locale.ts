import { nameClass } from '../../observe/classes/names.ts';

/**
 * An Intl.Locale that can be stored and sent, which the platform's own cannot. Only `tag` is sent, so an instance that
 * arrives has no internal slots. Every inherited member is therefore redefined to work from `tag`.
 */
export class PortableLocale extends Intl.Locale {
  tag: string;

  constructor(tag: string) {
    super(tag);
    this.tag = tag;
  }

  // Intl's functions read an object without a Locale's internal slots as a list of tags, so act as a list of one.
  get length(): number {
    return 1;
  }

  get 0(): string {
    return this.tag;
  }
}

for (const [name, { get, value }] of Object.entries(Object.getOwnPropertyDescriptors(Intl.Locale.prototype))) {
  if (name === 'constructor') continue;
  const member = function (this: PortableLocale): unknown {
    return Reflect.apply(get ?? value, new Intl.Locale(this.tag), []);
  };
  const property = get ? { get: member } : { value: member, writable: true };
  Object.defineProperty(PortableLocale.prototype, name, { ...property, configurable: true });
}

nameClass(PortableLocale, 'arkstage.Locale');
