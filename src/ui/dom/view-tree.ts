import { type Attributes, type Frame, type Input, type NodeId, OVERLAY, type Patch, ROOT } from '../protocol.ts';
import type { AttributeGroup, Catalog } from './component.ts';
import { NodeView, type Surroundings } from './node-view.ts';
import { LEAVING } from './place-children.ts';
import { pick } from './values.ts';

interface TreeHost {
  send(input: Input): void;
  fail(type: string, error: unknown): void;
}

/** The components of one window. */
export class ViewTree implements Surroundings {
  readonly root: NodeView;
  readonly overlay: NodeView;
  readonly groups: AttributeGroup[];
  sent = 0;
  heard = 0;
  readonly #host: TreeHost;
  readonly #components: Catalog['components'];
  readonly #views = new Map<unknown, NodeView>();
  readonly #toUpdate = new Set<NodeView>();
  readonly #toArrange = new Set<NodeView>();
  #hasEnded = false;

  constructor(host: TreeHost, { components, attributes }: Catalog) {
    this.#host = host;
    this.#components = components;
    this.groups = Object.values(attributes);
    this.root = this.#create(ROOT, 'Root');
    this.overlay = this.#create(OVERLAY, 'Overlay');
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
  draw(frame: Frame): void {
    const { patches } = frame;
    const endings = this.groups.map(({ around }) => around?.(frame, this));
    this.heard = frame.heard;
    for (const patch of patches) if (patch[0] === 'create') this.#create(patch[1], patch[2], patch[3]).set(patch[3]);
    for (const patch of patches) this.#note(patch);
    this.#drain(this.#toUpdate, (view) => view.update());
    this.#drain(this.#toArrange, (view) => view.arrange());
    for (const patch of patches) {
      if (patch[0] === 'command') this.#attempt(this.find(patch[1]), (view) => view.command(patch[2], patch[3]));
    }
    for (const ending of endings) ending?.();
  }

  /** Leaves the elements as they are. */
  end(): void {
    this.#hasEnded = true;
    for (const view of this.#views.values()) view.end();
    this.#views.clear();
  }

  #create(id: NodeId, type: string, attributes: Attributes = {}): NodeView {
    const component = pick(this.#components, type);
    if (!component) this.#host.fail(type, new Error('There is no such component.'));
    const view = new NodeView(id, type, component?.variant?.(attributes) ?? component ?? {}, this);
    this.#views.set(id, view);
    this.#toUpdate.add(view);
    this.#toArrange.add(view);
    return view;
  }

  #note(patch: Patch): void {
    if (patch[0] === 'remove') this.#remove(patch[1]);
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

  #remove(ids: NodeId[]): void {
    const ended = new Set(ids.flatMap((id) => this.find(id) ?? []));
    for (const id of ids) this.#views.delete(id);
    for (const view of ended) if (view.parent && !ended.has(view.parent)) this.#attempt(view, letLeave);
    for (const view of ended) {
      view.end();
      if (!view.element.closest(`[${LEAVING}]`)) view.element.remove();
    }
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

/** Defers the removal of its element, with all that is inside, for as long as the view asks. */
function letLeave(view: NodeView): void {
  const [waits, { element }] = [view.leave(), view];
  if (!waits.length) return;
  for (const attribute of [LEAVING, 'inert']) element.toggleAttribute(attribute, true);
  Promise.allSettled(waits).then(() => element.remove());
}
