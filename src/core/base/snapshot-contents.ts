/** Has every object that `snapshot` has made, with the contents that it was given. */
export const snapshotContents = /* @__PURE__ */ new WeakMap<object, readonly unknown[]>();
