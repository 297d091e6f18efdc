import type { Plugin, Rolldown } from 'vite';

type Awaitable<T> = T | Promise<T>;

/** A plugin whose `resolveId` and `load` are plain functions, so that another plugin can pass calls on to them. */
export interface ModulePlugin extends Plugin {
  resolveId(this: Rolldown.PluginContext, source: string, importer?: string): Awaitable<Rolldown.ResolveIdResult>;
  load(this: Rolldown.PluginContext, id: string): Rolldown.LoadResult;
}
