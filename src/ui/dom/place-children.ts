/** Marks an element whose node has ended, but whose removal is deferred. */
export const LEAVING = 'data-leaving';

/** Makes `wanted` the children of `parent`, moving as few as it can. Those that move keep their focus and scroll. */
export function placeChildren(parent: Element, wanted: readonly ChildNode[]): void {
  const kept = new Set(wanted);
  const positions = new Map<ChildNode, number>();
  for (const child of [...parent.childNodes]) {
    if (kept.has(child)) positions.set(child, positions.size);
    else if (!(child instanceof Element && child.hasAttribute(LEAVING))) child.remove();
  }
  const staying = longestRun(wanted, positions);
  const moving = wanted.filter((child) => child.isConnected && !staying.has(child));
  const restore = moving.length ? saveState(moving) : undefined;
  let next: ChildNode | null = null;
  for (const child of wanted.toReversed()) {
    if (!staying.has(child)) move(parent, child, next);
    next = child;
  }
  restore?.();
}

interface Run {
  last: ChildNode;
  position: number;
  before: Run | undefined;
}

/** The most children that are already in the right order. */
function longestRun(wanted: readonly ChildNode[], positions: Map<ChildNode, number>): Set<ChildNode> {
  /** Of each length, the run that ends earliest. */
  const runs: Run[] = [];
  for (const last of wanted) {
    const position = positions.get(last);
    if (position === undefined) continue;
    let [low, high] = [0, runs.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (runs[middle].position < position) low = middle + 1;
      else high = middle;
    }
    runs[low] = { last, position, before: runs[low - 1] };
  }
  const longest = new Set<ChildNode>();
  for (let run = runs.at(-1); run; run = run.before) longest.add(run.last);
  return longest;
}

function move(parent: Element, child: ChildNode, next: ChildNode | null): void {
  // Only moveBefore keeps an IME composition going, and not every browser has it.
  if (child.isConnected && parent.isConnected && 'moveBefore' in Element.prototype) parent.moveBefore(child, next);
  else parent.insertBefore(child, next);
}

/** Reading a scroll offset forces a layout, so all are read before the first move, and set again after the last. */
function saveState(moving: ChildNode[]): () => void {
  const focused = document.activeElement;
  const scrolled = moving
    .flatMap((child) => (child instanceof Element ? [child, ...child.querySelectorAll('*')] : []))
    .map((element) => ({ element, left: element.scrollLeft, top: element.scrollTop }))
    .filter(({ left, top }) => left || top);
  return () => {
    if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus({ preventScroll: true });
    for (const { element, left, top } of scrolled) element.scrollTo(left, top);
  };
}
