/** The entry of the hub's worker. The hub holds no code of the app's, so one file serves every app. */

import { serveHub } from './serve-hub.ts';

serveHub();
