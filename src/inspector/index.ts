export { mountInspector } from './mount.ts';
