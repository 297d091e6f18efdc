import { arkstage } from 'arkstage/vite';
import { defineConfig } from 'vite';

export default defineConfig({ plugins: [arkstage()] });
