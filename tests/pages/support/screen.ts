/** What a window would show, worked out from the patches alone. It objects to a patch that makes no sense. */

import { expect } from 'vitest';

export class Screen {
  readonly nodes = new Map(['Root', 'Overlay'].map((type, id) => [id, { id, type, attributes: {}, children: [] }]));
  /** Those since the last `takePatches`. */
  #patches = [];
  readonly failures: string[] = [];
  state;

  draw({ patches }) {
    for (const patch of structuredClone(patches)) {
      const [op, id, first, second] = patch;
      this.#patches.push(patch);
      if (op === 'create') this.nodes.set(id, { id, type: first, attributes: second, children: [] });
      if (op === 'update') Object.assign(this.nodes.get(id).attributes, first);
      if (op === 'children') this.nodes.get(id).children = first;
      if (op === 'remove') for (const each of id) expect(this.nodes.delete(each)).toBe(true);
      if (op === 'window') this.state = id;
      if (op === 'failure') this.failures.push(id.message);
    }
    const listed = [...this.nodes.values()].flatMap(({ children }) => children);
    expect(listed.filter((id) => !this.nodes.has(id))).toEqual([]);
    expect(new Set(listed).size).toBe(listed.length);
  }

  get toasts() {
    return this.shown(this.nodes.get(1)).flatMap(({ type, attributes }) => (type === 'Toast' ? attributes.args : []));
  }

  takePatches() {
    return this.#patches.splice(0);
  }

  /** In order, without the pages and destinations that are covered. */
  shown(node = this.nodes.get(0)) {
    const children = node.children.map((id) => this.nodes.get(id));
    const isCovering =
      node.type === 'Root' || (node.type === 'Navigation' && children.at(-1)?.type === 'NavDestination');
    return [node, ...children.slice(isCovering ? -1 : 0).flatMap((child) => this.shown(child))];
  }

  texts(under?) {
    return this.shown(under)
      .filter(({ type }) => type === 'Text')
      .map(({ attributes }) => attributes.args[0]);
  }

  /** The first node that has this text or is of this type. */
  find(what: string) {
    const node = this.shown().find(({ type, attributes }) => attributes.args?.[0] === what || type === what);
    if (!node) throw new Error(`There is no ${what} among: ${this.texts()}. Failures: ${this.failures}`);
    return node;
  }
}
