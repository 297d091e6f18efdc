export interface LockRequest {
  name: string;
  mode: LockMode;
  ifAvailable: boolean;
  steal: boolean;
  signal: AbortSignal | undefined;
  callback(lock: Lock | null): unknown;
}

/** Reads the arguments of `navigator.locks.request`, and throws what a browser would reject with. */
export function lockRequestFrom(args: unknown[]): LockRequest {
  const name = `${args[0]}`;
  const [options, callback] = args.length > 2 ? [args[1] ?? {}, args[2]] : [{}, args[1]];
  if (Object(options) !== options) throw new TypeError('The options of a lock request must be an object.');
  const { ifAvailable, mode: givenMode = 'exclusive', signal, steal } = options as LockOptions;
  const mode = `${givenMode}`;
  if (mode !== 'exclusive' && mode !== 'shared') {
    throw new TypeError(`A lock's mode must be "exclusive" or "shared", but is "${mode}".`);
  }
  if (signal !== undefined && !isSignal(signal)) throw new TypeError("A lock's signal must be an AbortSignal.");
  if (typeof callback !== 'function') throw new TypeError('A lock request needs a callback.');

  if (name.startsWith('-')) throw unsupported('A lock\'s name cannot start with "-".');
  if (steal && ifAvailable) throw unsupported('A lock request cannot have both steal and ifAvailable.');
  if (steal && mode === 'shared') throw unsupported('Only a request for an exclusive lock can steal.');
  if (signal && (steal || ifAvailable)) throw unsupported('A lock request with steal or ifAvailable takes no signal.');
  if (signal?.aborted) throw signal.reason;
  return { name, mode, ifAvailable: !!ifAvailable, steal: !!steal, signal, callback: (lock) => callback(lock) };
}

/** By its shape, since a simulated DOM has an AbortSignal of its own beside Node's. */
function isSignal(value: unknown): boolean {
  const { aborted, addEventListener } = Object(value);
  return typeof aborted === 'boolean' && typeof addEventListener === 'function';
}

function unsupported(message: string): DOMException {
  return new DOMException(message, 'NotSupportedError');
}
