const logged = new Set<string>();

/** Logs a mistake in the app's code. The same one may be made in every frame, or by every row of a list. */
export function logOnce(message: string, level: 'error' | 'warn' = 'error'): void {
  if (!logged.has(message)) console[level](`arkstage: ${message}`);
  logged.add(message);
}
