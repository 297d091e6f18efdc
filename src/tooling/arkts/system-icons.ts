import type TS from 'ohos-typescript';
import { iconFor, iconNamesIn } from '../icons/icons.ts';
import type { Source } from './source.ts';
import { ts } from './typescript.ts';

/** Warns of each system icon that has no stand-in. */
export function checkSystemIcons(source: Source): void {
  const visit = (node: TS.Node): void => {
    const [name] = ts.isStringLiteralLike(node) ? iconNamesIn(node.text) : [];
    if (name && !iconFor(name)) {
      const remedy = 'Put an icon of your own in resources/base/media.';
      source.warn(node, `The icon ${name} is not available in a browser, so it is blank. ${remedy}`, `icon ${name}`);
    }
    ts.forEachChild(node, visit);
  };
  if (iconNamesIn(source.tree.text).length) visit(source.tree);
}
