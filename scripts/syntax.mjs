/** Every node of a syntax tree, parents first. */
export function* nodesOf(tree) {
  if (!tree || typeof tree !== 'object') return;
  if (tree.type) yield tree;
  for (const child of Object.values(tree)) yield* nodesOf(child);
}
