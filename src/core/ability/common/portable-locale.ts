import { nameClass } from '../../observe/classes/names.ts';

/**
 * An Intl.Locale that can be stored and sent, as the platform's cannot. Only its tag crosses, so what arrives lacks the
 * platform's internal state, and every member works from the tag.
 */
export class PortableLocale extends Intl.Locale {
  tag: string;

  constructor(tag: string) {
    super(tag);
    this.tag = tag;
  }

  // Intl's functions take an object without that state for a list of tags.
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
