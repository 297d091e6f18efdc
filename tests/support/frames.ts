/** Writes the patches that a worker would send, so that windows can be tested without one. */

import { OVERLAY, type Patch, ROOT } from '../../src/ui/protocol.ts';

export interface TestNode {
  id: number;
  patches: Patch[];
}

let lastId = OVERLAY;

/** An attribute's value is its one argument. Its element can be found by `[data-id="<id>"]`. */
export function node(type: string, attributes = {}, ...children: TestNode[]): TestNode {
  const id = ++lastId;
  const lists = Object.entries({ ...attributes, id: attributes.id ?? String(id) }).map(([name, value]) => [
    name,
    name.startsWith('on') ? [] : [value],
  ]);
  const patches = [['create', id, type, Object.fromEntries(lists)], ...children.flatMap((child) => child.patches)];
  if (children.length) patches.push(['children', id, children.map((child) => child.id)]);
  return { id, patches };
}

/** The patches that make these the content of the window's only page. */
export function page(...content: TestNode[]): Patch[] {
  const { id, patches } = node('Page', {}, ...content);
  return [...patches, ['children', ROOT, [id]]];
}

export const update = ({ id }: TestNode, changes): Patch => ['update', id, changes];

export const children = ({ id }: TestNode, ...list: TestNode[]): Patch => ['children', id, list.map((each) => each.id)];

export const selector = ({ id }: TestNode): string => `[data-id="${id}"]`;
