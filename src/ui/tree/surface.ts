import { type Frame, type NodeId, type Patch, ROOT } from '../protocol.ts';

/** A view that has a node in the window. */
export interface Drawn {
  /** The patch for its children, unless they are as the window has them. */
  childrenPatch(): Patch | undefined;
  handle(event: string, args: unknown[]): void;
}

/** The worker's end of a window: it gathers each frame's patches, and knows whom each event is for. */
export class Surface {
  /** How many inputs have come. */
  heard = 0;
  readonly #nodes = new Map<NodeId, Drawn>();
  readonly #onChange: () => void;
  readonly #rearranged = new Set<Drawn>();
  #patches: Patch[] = [];
  #commands: Patch[] = [];
  #removed: NodeId[] = [];
  #nextId = ROOT;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  add(node: Drawn): NodeId {
    this.#nodes.set(this.#nextId, node);
    return this.#nextId++;
  }

  remove(id: NodeId): void {
    this.#nodes.delete(id);
    this.#removed.push(id);
  }

  /** Undefined for a node that has gone while its event was on the way. */
  find(id: NodeId): Drawn | undefined {
    return this.#nodes.get(id);
  }

  send(patch: Patch): void {
    (patch[0] === 'command' ? this.#commands : this.#patches).push(patch);
    this.#onChange();
  }

  rearrange(node: Drawn): void {
    this.#rearranged.add(node);
    this.#onChange();
  }

  takeFrame(): Frame | undefined {
    const patches = this.#patches.concat(
      [...this.#rearranged].map((node) => node.childrenPatch()).filter((patch) => patch !== undefined),
      this.#removed.length ? [['remove', this.#removed]] : [],
      this.#commands,
    );
    this.#rearranged.clear();
    [this.#patches, this.#removed, this.#commands] = [[], [], []];
    return patches.length ? { patches, heard: this.heard } : undefined;
  }
}
