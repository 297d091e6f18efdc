import type { Reporter } from '../../core/base/reporter.ts';
import type { Route } from '../manifest.ts';
import type { Resources } from '../resources/resources.ts';
import type { Scheduler } from './scheduler.ts';
import type { Surface } from './surface.ts';

/** What all the views of one window share. */
export interface Scene {
  readonly surface: Surface;
  readonly scheduler: Scheduler;
  readonly reporter: Reporter;
  /** Undefined in an app that has none and names none. */
  resources?: Resources;
  readonly routes: Record<string, Route>;
  readonly uiContext: object;
}
