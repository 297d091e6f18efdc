import { arkstage } from 'arkstage/vite';
import { defineConfig } from 'vite';

// @ts-expect-error The plugin is not `any`.
arkstage() satisfies string;

export default defineConfig({ plugins: [arkstage()] });
