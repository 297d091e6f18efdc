export const SeekMode = { PreviousKeyframe: 0, NextKeyframe: 1, ClosestKeyframe: 2, Accurate: 3 } as const;
/** Each is its rate, since `currentProgressRate` takes plain numbers too. */
export const PlaybackSpeed = {
  SPEED_FORWARD_0_125_X: 0.125,
  SPEED_FORWARD_0_25_X: 0.25,
  SPEED_FORWARD_0_50_X: 0.5,
  Speed_Forward_0_75_X: 0.75,
  Speed_Forward_1_00_X: 1,
  Speed_Forward_1_25_X: 1.25,
  SPEED_FORWARD_1_50_X: 1.5,
  Speed_Forward_1_75_X: 1.75,
  Speed_Forward_2_00_X: 2,
  SPEED_FORWARD_3_00_X: 3,
} as const;

export const LineJoinStyle = { Miter: 0, Round: 1, Bevel: 2 } as const;
/** No colour, so it takes back a `fillColor`. */
export const ColorContent = { ORIGIN: '' } as const;

export const SymbolRenderingStrategy = { SINGLE: 0, MULTIPLE_COLOR: 1, MULTIPLE_OPACITY: 2 } as const;
export const SymbolEffectStrategy = { NONE: 0, SCALE: 1, HIERARCHICAL: 2 } as const;
export const EffectDirection = { DOWN: 0, UP: 1 } as const;
export const EffectScope = { LAYER: 0, WHOLE: 1 } as const;
export const EffectFillStyle = { CUMULATIVE: 0, ITERATIVE: 1 } as const;
