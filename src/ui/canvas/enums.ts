/** Both are one CSS pixel here. */
export const LengthMetricsUnit = { DEFAULT: 0, PX: 1 } as const;
