/** An affine transform, in the order that `setTransform` takes. */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];

/** Applies `inner` to a point, and then `outer`. */
export function product(outer: Affine, inner: Affine): Affine {
  const [a, b, c, d, e, f] = outer;
  const [g, h, i, j, k, l] = inner;
  return [a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, a * k + c * l + e, b * k + d * l + f];
}

export function rotationBy(angle: number): Affine {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [cos, sin, -sin, cos, 0, 0];
}

export function affineOf(matrix: Partial<Matrix2D> | null | undefined): Affine {
  const { scaleX = 1, rotateY = 0, rotateX = 0, scaleY = 1, translateX = 0, translateY = 0 } = matrix ?? {};
  return [scaleX, rotateY, rotateX, scaleY, translateX, translateY];
}

export function domMatrixOf(matrix: Matrix2D | undefined): DOMMatrix2DInit {
  const [a, b, c, d, e, f] = affineOf(matrix);
  return { a, b, c, d, e, f };
}

export function setAffine(matrix: Matrix2D, affine: Affine): Matrix2D {
  [matrix.scaleX, matrix.rotateY, matrix.rotateX, matrix.scaleY, matrix.translateX, matrix.translateY] = affine;
  return matrix;
}

/** Each method changes the matrix in place, by a transform that follows what the matrix did before. */
export class Matrix2D {
  scaleX = 1;
  rotateY = 0;
  rotateX = 0;
  scaleY = 1;
  translateX = 0;
  translateY = 0;

  identity(): Matrix2D {
    return setAffine(this, IDENTITY);
  }

  /** A matrix that has no inverse stays as it is. */
  invert(): Matrix2D {
    const [a, b, c, d, e, f] = affineOf(this);
    const det = a * d - b * c;
    if (!det) return this;
    return setAffine(this, [d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det]);
  }

  multiply(other?: Matrix2D): Matrix2D {
    return follow(this, affineOf(other));
  }

  /** By an angle in radians, around a point. */
  rotate(angle = 0, x = 0, y = 0): Matrix2D {
    return follow(this.translate(-x, -y), rotationBy(angle)).translate(x, y);
  }

  translate(x = 0, y = 0): Matrix2D {
    return follow(this, [1, 0, 0, 1, x, y]);
  }

  scale(x = 1, y = 1): Matrix2D {
    return follow(this, [x, 0, 0, y, 0, 0]);
  }
}

function follow(matrix: Matrix2D, next: Affine): Matrix2D {
  return setAffine(matrix, product(next, affineOf(matrix)));
}
