import { loadParser } from '../peers.ts';

/** Loading it takes a third of a second, so the plugin imports the compiler only when it meets ArkTS. */
export const ts = loadParser();
