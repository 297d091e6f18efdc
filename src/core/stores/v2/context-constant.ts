/** Where `PersistenceV2.globalConnect` keeps a key. Here the areas are only namespaces: none is encrypted. */
export enum AreaMode {
  EL1 = 0,
  EL2 = 1,
  EL3 = 2,
  EL4 = 3,
  EL5 = 4,
}
