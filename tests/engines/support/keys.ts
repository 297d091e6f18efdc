/** A key of AppStorage, once the context has caught up with the hub. */
export function read(context, key: string) {
  return context.run(({ AppStorage, synced }, key) => synced().then(() => AppStorage.get(key)), key);
}

/** Resolves once the hub has the write. */
export function write(context, key: string, value: unknown) {
  return context.run(({ AppStorage, synced }, entry) => synced(AppStorage.setOrCreate(...entry)), [key, value]);
}
