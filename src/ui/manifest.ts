import type { Extension } from './pages.ts';

/** What the build has found out about an ability's module. The Vite plugin writes it into the ability's worker. */
export interface Manifest {
  /** Imports each page, by the path that `loadContent` and the router take. */
  pages: Record<string, () => Promise<object>>;
  /** The route map, by the name of each destination. */
  routes: Record<string, Route>;
  extensions: Extension[];
  /** Each ability's label, by its name: text, or a reference such as `$string:title`. */
  labels: Record<string, string>;
}

export interface Route {
  load(): Promise<object>;
  /** The name of a builder in that module. */
  buildFunction: string;
  data?: Record<string, unknown>;
}

export interface ResourceFolder {
  /** The folder's name, such as `base`, `dark` or `zh_CN-dark`. */
  qualifiers: string;
  /** By type and name, as in `string.title`. The value of an image or a raw file is its URL. */
  values: Record<string, unknown>;
}
