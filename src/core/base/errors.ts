/** Every code that arkstage raises. Those that a device also has keep its number; the 99000xx range is our own. */
export enum ErrorCode {
  BadArgument = 401,
  NotSupported = 801,
  NoSuchPage = 100002,
  TooManyPages = 100003,
  NoSuchNamedRoute = 100004,
  NoDestinationBuilder = 100005,
  NoDestination = 100006,
  NodeNotModifiable = 100021,
  BadContent = 103301,
  ContentShows = 103302,
  ContentNotShown = 103303,
  NoSuchTarget = 103304,
  BadSheet = 120001,
  SheetShows = 120002,
  SheetNotShown = 120003,
  BadMonitorTarget = 130000,
  BadMonitorPath = 130001,
  BadMonitorCallback = 130002,
  FlushInComputed = 140001,
  FlushInCallback = 140002,
  UnsupportedType = 140103,
  NoDefault = 140104,
  ConnectedOtherwise = 140105,
  BadArea = 140106,
  TypeMismatch = 140107,
  BuilderArgumentAssigned = 140109,
  NoProvider = 140112,
  ProvidedTwice = 140114,
  UnsupportedValue = 140115,
  BadKey = 140116,
  NoSuchReplacement = 200002,
  WindowGone = 1300002,
  BadSequenceRead = 1900010,
  NoSuchAbility = 16000001,
  AbilityGone = 16000011,
  NoMatchingAbility = 16000019,
  AbilityFailed = 16000050,
  CallerReleased = 16200001,
  CalleeGone = 16200002,
  MethodRegistered = 16200004,
  MethodNotRegistered = 16200005,
  WebNotAttached = 17100001,
  BadWebUrl = 17100002,
  NoSuchWebFile = 17100003,
  NoApp = 9900001,
  AlreadyStarted = 9900002,
  UnsupportedBrowser = 9900003,
  HubUnavailable = 9900004,
  StorageFailed = 9900005,
  DamagedRecord = 9900006,
  NewerFormat = 9900007,
  WriteDropped = 9900008,
  HandleReleased = 9900009,
  CallbackFailed = 9900010,
  EndlessUpdate = 9900011,
  BadDecorator = 9900012,
  BadTransaction = 9900013,
  IncompatibleBuild = 9900014,
  WritesLost = 9900015,
  OverLimit = 9900016,
  BadComponent = 9900017,
  StaleObject = 9900018,
  Erased = 9900019,
  Outdated = 9900020,
  MigrationFailed = 9900021,
  BadFile = 9900022,
  BuildsDisagree = 9900023,
  HandlerOverstayed = 9900024,
  AbilityMoved = 9900025,
}

/** An error with a numeric `code`, as HarmonyOS APIs raise them. */
export class BusinessError extends Error {
  override name = 'BusinessError';
  readonly code: number;

  constructor(code: number, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** Names a value in a message, without printing all of it. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 80));
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'an array' : 'an object';
}

export function messageOf(error: unknown): string {
  if (error instanceof Error) return error.message || error.name;
  return typeof error === 'string' ? error : describe(error);
}

/** Lists a few names, for a message. */
export function someOf(names: string[]): string {
  return names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');
}

export function badArgument(
  what: string,
  expected: string,
  actual: unknown,
  code: ErrorCode = ErrorCode.BadArgument,
): BusinessError {
  return new BusinessError(code, `${what} must be ${expected}, but is ${describe(actual)}.`);
}

export function checkString(value: unknown, what: string): asserts value is string {
  if (typeof value !== 'string') throw badArgument(what, 'a string', value);
}

export function checkFunction(value: unknown, what: string): void {
  if (typeof value !== 'function') throw badArgument(what, 'a function', value);
}

export function checkObject(value: unknown, what: string, example: string): asserts value is object {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw badArgument(what, `an object such as ${example}`, value);
  }
}

export function appStopped(): BusinessError {
  return new BusinessError(ErrorCode.NoApp, 'The app has been stopped. Call startApp again.');
}

/** For a handle or an object that has outlived its data. Using it could bring the last user's data back. */
export function refuseErased(): never {
  throw new BusinessError(
    ErrorCode.Erased,
    'This object or handle belongs to data that was erased, or to another profile. ' +
      'Read the key again, and make a new object for each default.',
  );
}

export function hubUnavailable(message: string): BusinessError {
  return new BusinessError(ErrorCode.HubUnavailable, message);
}
