/** Which of the app's callbacks is running. UIUtils refuses to flush updates inside these. */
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
