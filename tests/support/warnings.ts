import { vi } from 'vitest';

/** Keeps warnings off the console until the test ends, and gives the spy that hears them. */
export const catchWarnings = () => vi.spyOn(console, 'warn').mockImplementation(() => {});
