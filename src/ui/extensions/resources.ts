import type { ResourceFolder } from '../manifest.ts';
import type { Extension, Pages } from '../pages.ts';
import { createResourceManager } from '../resources/resource-manager.ts';
import { Resources } from '../resources/resources.ts';

export function withResources(folders: ResourceFolder[]): Extension {
  return (pages) => {
    pages.scene.resources = new Resources(folders, () => pages.config);
  };
}

/** Comes after `withResources`. */
export function addResourceManager({ ability, scene }: Pages): void {
  Object.assign(ability.context, { resourceManager: createResourceManager(scene.resources as Resources) });
}
