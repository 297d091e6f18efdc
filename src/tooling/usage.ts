/** Finds out which parts of the UI runtime an ability's code uses, so that a site ships no others. */

import type { Rolldown } from 'vite';
import type { Vocabulary } from '../ui/vocabulary.ts';
import { iconNamesIn } from './icons/icons.ts';

export interface Usage {
  /** The components, groups of attributes and other nodes that its window has to draw. */
  parts: Set<string>;
  /** The extensions of its window, in the vocabulary's order. */
  extensions: string[];
  /** The system's icons that it names. */
  icons?: string[];
}

/** With one of these, attributes are set by ordinary method calls, which the compiler cannot tell from others. */
const MODIFIER_WORDS = ['applyModifier', 'commonAttribute', 'typeNode'];

/** For the dev server, which compiles a file only when it is asked for. */
export function everything({ components, groups, otherNodes, extensions }: Vocabulary): Usage {
  return {
    parts: new Set([...Object.keys({ ...components, ...groups }), ...otherNodes]),
    extensions: Object.keys(extensions),
  };
}

/** Loads the modules `roots`, and all that they import, except those that are not the app's. */
export async function usageOf(
  roots: string[],
  isApps: (id: string) => boolean,
  vocabulary: Vocabulary,
  context: Rolldown.PluginContext,
): Promise<Usage> {
  const [seen, parts, words] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const icons = new Set<string>();
  const visit = async (id: string): Promise<void> => {
    if (seen.has(id) || !isApps(id)) return;
    seen.add(id);
    // An import that is external, or that leads nowhere, has no module to load.
    if ((await context.resolve(id))?.external !== false) return;
    const { code, meta, importedIds, dynamicallyImportedIds } = await context.load({ id, resolveDependencies: true });
    for (const part of meta.arkstageParts ?? []) parts.add(part);
    for (const word of code?.match(/[\w$]+/g) ?? []) words.add(word);
    for (const icon of iconNamesIn(code ?? '')) icons.add(icon);
    await Promise.all([...importedIds, ...dynamicallyImportedIds].map(visit));
  };
  await Promise.all(roots.map(visit));
  const used = Object.entries(vocabulary.extensions).filter(([, entry]) => entry.words.some((word) => words.has(word)));
  for (const node of used.flatMap(([, { draws = [] }]) => draws)) parts.add(node);
  if (MODIFIER_WORDS.some((word) => words.has(word))) addGroupsNamedIn(words, vocabulary, parts);
  // `typeNode.createNode` takes the name of a component as a string.
  if (words.has('typeNode')) for (const name in vocabulary.components) if (words.has(name)) parts.add(name);
  return { parts, extensions: used.map(([name]) => name), icons: [...icons].sort() };
}

function addGroupsNamedIn(words: Set<string>, { groups }: Vocabulary, parts: Set<string>): void {
  for (const [name, { attributes, isDrawn }] of Object.entries(groups)) {
    if (isDrawn && attributes.some((attribute) => words.has(attribute))) parts.add(name);
  }
}
