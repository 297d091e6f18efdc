/** Makes `wanted` the children of `parent`, moving as few as it can. Those that move keep their focus and scroll. */
export function placeChildren(parent: Element, wanted: readonly ChildNode[]): void {
  const kept = new Set(wanted);
  const positions = new Map<ChildNode, number>();
  for (const child of [...parent.childNodes]) {
    if (kept.has(child)) positions.set(child, positions.size);
    else child.remove();
  }
  const staying = longestRun(wanted, positions);
  let next: ChildNode | null = null;
  for (const child of wanted.toReversed()) {
    if (!staying.has(child)) move(parent, child, next);
    next = child;
  }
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
  if (!child.isConnected || !parent.isConnected || !(child instanceof Element)) {
    parent.insertBefore(child, next);
    return;
  }
  const focused = document.activeElement;
  const scrolled = [child, ...child.querySelectorAll('*')]
    .map((element) => ({ element, left: element.scrollLeft, top: element.scrollTop }))
    .filter(({ left, top }) => left || top);
  // Only moveBefore keeps an IME composition going, and not every browser has it.
  if ('moveBefore' in Element.prototype) parent.moveBefore(child, next);
  else parent.insertBefore(child, next);
  if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus({ preventScroll: true });
  for (const { element, left, top } of scrolled) element.scrollTo(left, top);
}
