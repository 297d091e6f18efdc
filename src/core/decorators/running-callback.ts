/** The kind of the app's code that is running, since some calls are refused inside each. */
type Callback = 'computed' | 'monitor';

let innermost: Callback | undefined;

export function currentCallback(): Callback | undefined {
  return innermost;
}

export function runCallback<T>(kind: Callback, run: () => T): T {
  const outer = innermost;
  innermost = kind;
  try {
    return run();
  } finally {
    innermost = outer;
  }
}
