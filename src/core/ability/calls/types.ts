/** The device's API by which one ability calls another. */

interface ValueTypes {
  Byte: number;
  Short: number;
  Int: number;
  Long: number;
  Float: number;
  Double: number;
  Boolean: boolean;
  Char: number;
  String: string;
}

export type ValueType = keyof ValueTypes;

type ValueMethods = { [Type in ValueType as `write${Type}`]: (value: ValueTypes[Type]) => void } & {
  [Type in ValueType as `read${Type}`]: () => ValueTypes[Type];
} & { [Type in ValueType as `write${Type}Array`]: (values: ValueTypes[Type][]) => void } & {
  [Type in ValueType as `read${Type}Array`]: (into?: ValueTypes[Type][]) => ValueTypes[Type][];
};

/** The values of a call or its result. Read them in the order and as the types in which they were written. */
export interface MessageSequence extends ValueMethods {
  writeParcelable(value: Parcelable): void;
  readParcelable(into: Parcelable): void;
  writeParcelableArray(values: Parcelable[]): void;
  readParcelableArray(into: Parcelable[]): void;
  writeArrayBuffer(buffer: ArrayBuffer, typeCode?: number): void;
  readArrayBuffer(typeCode?: number): ArrayBuffer;
  writeInterfaceToken(token: string): void;
  readInterfaceToken(): string;
  /** Drops the values. */
  reclaim(): void;
}

/** An object that writes itself to a MessageSequence, and reads itself from one. */
export interface Parcelable {
  marshalling(to: MessageSequence): boolean;
  unmarshalling(from: MessageSequence): boolean;
}

export type CalleeCallback = (data: MessageSequence) => Parcelable | null | undefined;

/** The methods that an ability offers to its callers. */
export interface Callee {
  on(method: string, callback: CalleeCallback): void;
  off(method: string): void;
}

/** What `startAbilityByCall` gives. A call sees all that its caller wrote before, as a `remote` call does. */
export interface Caller {
  /** Resolves once the callee's method has run. */
  call(method: string, data: Parcelable): Promise<void>;
  /** Resolves with what the method's result has written. */
  callWithResult(method: string, data: Parcelable): Promise<MessageSequence>;
  /** Ends this Caller. The callee goes on. */
  release(): void;
  /** The listener gets 'release' after `release`, or 'died' when the callee has ended. */
  onRelease(listener: (why: string) => void): void;
  /** The listener is never called, since a device calls it only for a callee on another device. */
  onRemoteStateChange(listener: (state: string) => void): void;
  on(type: 'release', listener: (why: string) => void): void;
  /** Without a listener, removes all. */
  off(type: 'release', listener?: (why: string) => void): void;
}

/** A value in a MessageSequence. */
export type Item = [type: string, value: unknown];

/** The callbacks by which a Caller reaches its callee, through their page. */
export interface CalleeLink {
  /** Resolves with undefined if the method has returned no Parcelable. */
  invoke(method: string, items: Item[]): Promise<Item[] | undefined>;
  /** Resolves when the callee has ended. */
  ended(): Promise<unknown>;
}

/** The name under which `remote` reaches an ability's `callee`. No method of an app's has it. */
export const CALLEE = 'arkstage:callee';
