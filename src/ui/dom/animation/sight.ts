/** A long list would spend most of each frame on rows that nobody sees, so those come, go and move at once. */

/** Whether the element, moved by `dx` and `dy`, is in its window or no more than that window's size from it. */
export function isNearSight(element: Element, dx = 0, dy = 0): boolean {
  const { left, right, top, bottom } = element.getBoundingClientRect();
  const window = (element.closest('.ark-window-content') ?? element).getBoundingClientRect();
  const [across, down] = [
    Math.max(left + dx - window.right, window.left - right - dx),
    Math.max(top + dy - window.bottom, window.top - bottom - dy),
  ];
  return across <= window.width && down <= window.height;
}
