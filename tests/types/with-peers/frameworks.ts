import * as react from 'arkstage/react';
import * as vue from 'arkstage/vue';

export function useCount(): void {
  const [count, setCount] = react.useStorageLink('count', 0);
  // @ts-expect-error The value has the type of the default.
  count satisfies string;
  // @ts-expect-error And so has the setter.
  setCount('one');
  // @ts-expect-error The result has the function's type.
  react.useWatch(() => count) satisfies string;

  const board = react.useSnapshot(() => ({ tasks: [{ done: false }], tags: new Map([['a', [1]]]), at: new Date() }));
  board.at satisfies Date;
  board.tags.get('a')?.[0] satisfies number | undefined;
  // @ts-expect-error A snapshot is read-only at every depth.
  board.tasks[0].done = true;
  // @ts-expect-error And so are its collections.
  board.tags.clear();
}

export function setUpCount(): void {
  const count = vue.useStorageLink('count', 0);
  count.value++;
  // @ts-expect-error The ref has the type of the default.
  count.value = 'one';
  // @ts-expect-error The result has the function's type.
  vue.useWatch(() => count.value).value satisfies string;
}
