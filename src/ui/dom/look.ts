import { setAttribute } from './elements.ts';

/**
 * What an attribute does to an element: CSS properties by name and, after an `@`, attributes of the element. Undefined
 * takes back what an earlier attribute has set. Use longhands, so that a later attribute can replace a part.
 */
export type Look = Record<string, string | number | undefined>;

/** Takes the arguments of an attribute, which may be anything at all. */
export type Rule = (...args: unknown[]) => Look;

/** The value of an element's attribute that is either there or not. */
export function flag(isSet: unknown): '' | undefined {
  return isSet ? '' : undefined;
}

/** Touches only what differs, and so leaves alone whatever else has been set on the element. */
export function changeLook(element: HTMLElement, before: Look, now: Look): void {
  for (const name of Object.keys({ ...before, ...now })) {
    const value = now[name];
    if (value === before[name]) continue;
    if (name.startsWith('@')) {
      setAttribute(element, name.slice(1), value);
    } else {
      // The browser ignores a value that it cannot parse, which would leave the old one in force.
      if (before[name] !== undefined) element.style.removeProperty(name);
      if (value !== undefined) element.style.setProperty(name, String(value));
    }
  }
}
