/** Each has the value of the `InputType` that means the same. */
export const SearchType = {
  NORMAL: 0,
  NUMBER: 2,
  PHONE_NUMBER: 3,
  EMAIL: 5,
  NUMBER_DECIMAL: 12,
  URL: 13,
  ONE_TIME_CODE: 14,
} as const;

export const SelectStatus = { All: 0, Part: 1, None: 2 } as const;
