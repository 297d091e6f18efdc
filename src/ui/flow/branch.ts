import { View } from '../tree/view.ts';

/** Evaluates the conditions, and tells which branch holds, if one does. */
export type Choose = (take: (identity: unknown, content: () => void) => void) => void;

/** The unit of an `if`. Its content stays for as long as the same branch holds. */
export class Branch extends View {
  readonly #choose: Choose;
  #taken: unknown;

  constructor(parent: View, choose: Choose) {
    super(parent);
    this.#choose = choose;
  }

  protected override update(): void {
    let chosen: [identity?: unknown, content?: () => void] = [];
    this.track(() =>
      this.#choose((...branch) => {
        chosen = branch;
      }),
    );
    const [identity, content] = chosen;
    if (identity === this.#taken) return;
    this.#taken = identity;
    for (const child of this.children) child.destroy();
    this.setChildren([]);
    if (content) this.build(content);
  }
}
