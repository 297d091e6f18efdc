import { type Frame, type Input, type NodeId, type Patch, ROOT } from '../protocol.ts';
import { components } from './components/index.ts';
import { structure } from './components/structure.ts';
import { NodeView, type Surroundings } from './node-view.ts';
import { pick } from './values.ts';

interface TreeHost {
  send(input: Input): void;
  fail(type: string, error: unknown): void;
}

/** The components of one window. */
export class ViewTree implements Surroundings {
  readonly root: NodeView;
  sent = 0;
  heard = 0;
  readonly #host: TreeHost;
  readonly #views = new Map<unknown, NodeView>();
  readonly #toUpdate = new Set<NodeView>();
  readonly #toArrange = new Set<NodeView>();
  #hasEnded = false;

  constructor(host: TreeHost) {
    this.#host = host;
    this.root = this.#create(ROOT, 'Root');
  }

  send(input: Input): void {
    if (this.#hasEnded) return;
    this.sent++;
    this.#host.send(input);
  }

  find(id: unknown): NodeView | undefined {
    return this.#views.get(id);
  }

  /** Works in steps, so that the order of the patches does not matter and each view is drawn once. */
  draw({ patches, heard }: Frame): void {
    this.heard = heard;
    for (const patch of patches) if (patch[0] === 'create') this.#create(patch[1], patch[2]).set(patch[3]);
    for (const patch of patches) this.#note(patch);
    this.#drain(this.#toUpdate, (view) => view.update());
    this.#drain(this.#toArrange, (view) => view.arrange());
    for (const patch of patches) {
      if (patch[0] === 'command') this.#attempt(this.find(patch[1]), (view) => view.command(patch[2], patch[3]));
    }
  }

  /** Leaves the elements as they are. */
  end(): void {
    this.#hasEnded = true;
    for (const view of this.#views.values()) view.end();
    this.#views.clear();
  }

  #create(id: NodeId, type: string): NodeView {
    const component = pick(components, type) ?? pick(structure, type);
    if (!component) this.#host.fail(type, new Error('There is no such component.'));
    const view = new NodeView(id, type, component ?? {}, this);
    this.#views.set(id, view);
    this.#toUpdate.add(view);
    this.#toArrange.add(view);
    return view;
  }

  #note(patch: Patch): void {
    if (patch[0] === 'remove') for (const id of patch[1]) this.#remove(id);
    const view = this.find(patch[1]);
    if (!view) return;
    if (patch[0] === 'update') {
      view.set(patch[2]);
      this.#toUpdate.add(view);
      if (view.arrangesChildren) this.#toArrange.add(view);
      this.#tellContainer(view);
    } else if (patch[0] === 'children') {
      view.children = patch[2].flatMap((id) => this.find(id) ?? []);
      for (const child of view.children) child.parent = view;
      this.#toArrange.add(view);
      if (view.type === 'Wrapper') this.#tellContainer(view);
    }
  }

  #tellContainer({ parent }: NodeView): void {
    if (parent?.type === 'Wrapper') this.#tellContainer(parent);
    else if (parent?.arrangesChildren) this.#toArrange.add(parent);
  }

  #remove(id: NodeId): void {
    const view = this.find(id);
    view?.end();
    view?.element.remove();
    this.#views.delete(id);
  }

  #drain(views: Set<NodeView>, work: (view: NodeView) => void): void {
    for (const view of views) this.#attempt(view, work);
    views.clear();
  }

  #attempt(view: NodeView | undefined, work: (view: NodeView) => void): void {
    if (!view || view.signal.aborted) return;
    try {
      work(view);
    } catch (error) {
      this.#host.fail(view.type, error);
    }
  }
}
