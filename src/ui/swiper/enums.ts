export const SwiperAnimationMode = { NO_ANIMATION: 0, DEFAULT_ANIMATION: 1, FAST_ANIMATION: 2 } as const;
export const SwiperDisplayMode = { Stretch: 0, AutoLinear: 1, STRETCH: 0, AUTO_LINEAR: 1 } as const;
export const SwiperNestedScrollMode = { SELF_ONLY: 0, SELF_FIRST: 1 } as const;
/** For the `animationMode` of Tabs. */
export const AnimationMode = {
  CONTENT_FIRST: 0,
  ACTION_FIRST: 1,
  NO_ANIMATION: 2,
  CONTENT_FIRST_WITH_JUMP: 3,
  ACTION_FIRST_WITH_JUMP: 4,
} as const;
