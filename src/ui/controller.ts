import { keepAsIs } from '../core/observe/keep-as-is.ts';

/** The component that a controller has been given to. */
export interface Controlled {
  /** Calls a command of the component in the page, at the end of the next frame. */
  command(name: string, args: unknown[]): void;
}

/** The base of Scroller and its kin. Passing one to a built-in component, as an argument or an option, attaches it. */
export class Controller {
  controlled: Controlled | undefined;

  constructor() {
    keepAsIs('Controller', this);
  }

  /** Hears each event of the component before its handler does. */
  hear(_event: string, _args: unknown[]): void {}
}
