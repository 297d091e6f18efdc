/** The kind of the app's code that is running, since some calls are refused inside each. */
type CallbackKind = 'computed' | 'monitor';

let innermost: CallbackKind | undefined;

export function currentCallback(): CallbackKind | undefined {
  return innermost;
}

export function runCallback<T>(kind: CallbackKind, run: () => T): T {
  const outer = innermost;
  innermost = kind;
  try {
    return run();
  } finally {
    innermost = outer;
  }
}
