enum LogLevel {
  DEBUG = 3,
  INFO = 4,
  WARN = 5,
  ERROR = 6,
  FATAL = 7,
}

type Log = (domain: number, tag: string, format: string, ...args: unknown[]) => void;

const MAX_TAG_BYTES = 31;
const PLACEHOLDER = /%%|%(?:\{(public|private)\})?([sdioO])/g;

function isLoggable(domain: number, _tag: string, level: LogLevel): boolean {
  return Number.isInteger(domain) && domain >= 0 && domain <= 0xffff && level in LogLevel;
}

function logAt(level: LogLevel, method: 'debug' | 'info' | 'warn' | 'error'): Log {
  return (domain, tag, format, ...args) => {
    // Going through %s keeps the console from reading placeholders in the app's own text.
    if (isLoggable(domain, tag, level)) console[method]('%s', `${shorten(String(tag))}: ${fill(String(format), args)}`);
  };
}

function shorten(tag: string): string {
  return tag.slice(0, new TextEncoder().encodeInto(tag, new Uint8Array(MAX_TAG_BYTES)).read);
}

function fill(format: string, args: unknown[]): string {
  let used = 0;
  return format.replace(PLACEHOLDER, (placeholder, privacy, type) => {
    if (placeholder === '%%') return '%';
    if (used === args.length) return placeholder;
    const value = args[used++];
    return privacy === 'public' ? print(value, type) : '<private>';
  });
}

function print(value: unknown, type: string): string {
  try {
    return type.toLowerCase() === 'o' ? String(JSON.stringify(value)) : String(value);
  } catch {
    // Logging a cycle must not break the code that logs it.
    return Object.prototype.toString.call(value);
  }
}

/**
 * HarmonyOS's log, written to the console. Placeholders are `%s`, `%d`, `%i`, `%o` and `%O`. As on a device, one prints
 * `<private>` unless it is marked public.
 *
 * @example
 * hilog.info(0x0000, 'Notes', 'Opened %{public}d notes', notes.length);
 */
export const hilog: Readonly<Record<'debug' | 'info' | 'warn' | 'error' | 'fatal', Log>> & {
  readonly isLoggable: typeof isLoggable;
  readonly LogLevel: typeof LogLevel;
} = {
  debug: /* @__PURE__ */ logAt(LogLevel.DEBUG, 'debug'),
  info: /* @__PURE__ */ logAt(LogLevel.INFO, 'info'),
  warn: /* @__PURE__ */ logAt(LogLevel.WARN, 'warn'),
  error: /* @__PURE__ */ logAt(LogLevel.ERROR, 'error'),
  fatal: /* @__PURE__ */ logAt(LogLevel.FATAL, 'error'),
  isLoggable,
  LogLevel,
};
