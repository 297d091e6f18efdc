/**
 * Augment this to give keys of AppStorage their types. A key that is not listed takes any type, as does a call with a
 * type argument.
 *
 * @example
 * declare module 'arkstage' {
 *   interface AppStorageKeys {
 *     volume: number;
 *   }
 * }
 */
// biome-ignore lint/suspicious/noEmptyInterface: Only an interface can be augmented.
export interface AppStorageKeys {}

/**
 * A method that takes a key has two signatures. The first is ArkUI's, and this type turns it off once a key is listed,
 * since it would accept a wrong value. The second looks the key up.
 */
export type IfNoKeys<T> = [keyof AppStorageKeys] extends [never] ? T : never;

/** Any string. The intersection keeps the listed keys apart, so that an editor can suggest them. */
export type Key = keyof AppStorageKeys | (string & {});

/** The type that is listed for the key, or else `T`. With no list it is plain `T`, even where `K` is generic. */
export type ValueOf<K, T> = [keyof AppStorageKeys] extends [never] ? T : ListedOr<K, T>;
type ListedOr<K, T> = [K] extends [keyof AppStorageKeys] ? AppStorageKeys[K] : T;
