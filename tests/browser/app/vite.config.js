import { arkstage } from 'arkstage/vite';

// There is no tsconfig.json here, so decorators work only if the plugin makes them.
export default { base: '/sub/', plugins: [arkstage()] };
