/** `@ohos.matrix4`. A matrix is 16 numbers, column by column, as in CSS's `matrix3d`. */

import { badArgument } from '../../core/base/errors.ts';

interface Vector {
  x?: number;
  y?: number;
  z?: number;
}

interface Centered extends Vector {
  centerX?: number;
  centerY?: number;
}

type Turn = Centered & { angle?: number };
type Point = [x: number, y: number];

const AXES = [0, 1, 2, 3];
const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

const cells = (at: (row: number, column: number) => number): number[] =>
  AXES.flatMap((column) => AXES.map((row) => at(row, column)));

/** Each operation changes the matrix and returns it. It takes effect after those before it. */
class Matrix4Transit {
  /** The page reads this. */
  matrix4x4: number[];

  constructor(values: number[]) {
    this.matrix4x4 = [...values];
  }

  copy(): Matrix4Transit {
    return new Matrix4Transit(this.matrix4x4);
  }

  /** One that has no inverse becomes the identity. */
  invert(): this {
    const values = this.matrix4x4;
    const cofactor = (row: number, column: number): number => {
      const [a, b, c] = AXES.filter((each) => each !== column).map((kept) =>
        AXES.filter((each) => each !== row).map((each) => values[kept * 4 + each]),
      );
      const term = (i: number, j: number, k: number): number => a[i] * (b[j] * c[k] - b[k] * c[j]);
      return (-1) ** (row + column) * (term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1));
    };
    const determinant = AXES.reduce((sum, row) => sum + values[row] * cofactor(row, 0), 0);
    this.matrix4x4 = determinant ? cells((row, column) => cofactor(column, row) / determinant) : [...IDENTITY];
    return this;
  }

  combine(other: Matrix4Transit): this {
    const [first, then] = [this.matrix4x4, other?.matrix4x4];
    if (!Array.isArray(then)) throw badArgument('The argument of combine', 'a matrix of matrix4', other);
    this.matrix4x4 = cells((row, column) =>
      AXES.reduce((sum, each) => sum + then[each * 4 + row] * first[column * 4 + each], 0),
    );
    return this;
  }

  translate({ x = 0, y = 0, z = 0 }: Vector = {}): this {
    return this.combine(init([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1]));
  }

  scale({ x = 1, y = 1, z = 1, ...center }: Centered = {}): this {
    return this.combine(about(center, [x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, 1]));
  }

  skew(x: number, y: number): this {
    return this.combine(init([1, y, 0, 0, x, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]));
  }

  rotate({ x = 0, y = 0, z = 0, angle = 0, ...center }: Turn = {}): this {
    const size = Math.hypot(x, y, z);
    if (!size) return this;
    const axis = [x / size, y / size, z / size];
    const [sin, cos] = [Math.sin((angle * Math.PI) / 180), Math.cos((angle * Math.PI) / 180)];
    // Rodrigues' formula.
    const turn = cells((row, column) => {
      if (row === 3 || column === 3) return Number(row === column);
      const across = row === column ? cos : axis[3 - row - column] * ((column + 1) % 3 === row ? sin : -sin);
      return axis[row] * axis[column] * (1 - cos) + across;
    });
    return this.combine(about(center, turn));
  }

  transformPoint([x, y]: Point): Point {
    const values = this.matrix4x4;
    const at = (row: number): number => values[row] * x + values[4 + row] * y + values[12 + row];
    return [at(0) / (at(3) || 1), at(1) / (at(3) || 1)];
  }

  setPolyToPoly(): never {
    throw new TypeError('setPolyToPoly of matrix4 is not supported in the browser. Give its result to matrix4.init.');
  }
}

function about({ centerX: x = 0, centerY: y = 0 }: Centered, values: number[]): Matrix4Transit {
  return translate({ x: -x, y: -y }).combine(init(values)).translate({ x, y });
}

export function init(values: number[]): Matrix4Transit {
  if (values?.length !== IDENTITY.length) throw badArgument('The argument of matrix4.init', '16 numbers', values);
  return new Matrix4Transit(values);
}

export function identity(): Matrix4Transit {
  return init(IDENTITY);
}

// The older functions start from the identity.
export { identity as copy, identity as invert };
export const combine = (other: Matrix4Transit): Matrix4Transit => identity().combine(other);
export const translate = (by: Vector): Matrix4Transit => identity().translate(by);
export const scale = (by: Centered): Matrix4Transit => identity().scale(by);
export const rotate = (by: Turn): Matrix4Transit => identity().rotate(by);
export const transformPoint = (point: Point): Point => identity().transformPoint(point);
