import type { Plugin, ResolvedConfig, Rolldown } from 'vite';

type Awaitable<T> = T | Promise<T>;

/** A plugin whose hooks are plain functions, so that another plugin can pass calls on to them. */
export interface ModulePlugin extends Plugin {
  configResolved?(config: ResolvedConfig): void;
  /** `scan` is set while the dev server looks for the packages to prebundle. */
  resolveId(
    this: Rolldown.PluginContext,
    source: string,
    importer: string | undefined,
    options: { isEntry: boolean; scan?: boolean },
  ): Awaitable<Rolldown.ResolveIdResult>;
  load(this: Rolldown.PluginContext, id: string): Awaitable<Rolldown.LoadResult>;
}
