import { Router } from '../navigation/router.ts';
import type { Pages } from '../pages.ts';

export interface RouterTools {
  getRouter(): Router;
}

export function addRouter({ scene, stack }: Pages): void {
  const router = new Router(stack);
  Object.assign(scene.uiContext, { getRouter: () => router } satisfies RouterTools);
}
