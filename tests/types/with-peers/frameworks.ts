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
}

export function setUpCount(): void {
  const count = vue.useStorageLink('count', 0);
  count.value++;
  // @ts-expect-error The ref has the type of the default.
  count.value = 'one';
  // @ts-expect-error The result has the function's type.
  vue.useWatch(() => count.value).value satisfies string;
}
