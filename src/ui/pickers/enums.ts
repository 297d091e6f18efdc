export const TimePickerFormat = { HOUR_MINUTE: 0, HOUR_MINUTE_SECOND: 1 } as const;
export const DatePickerMode = { DATE: 0, YEAR_AND_MONTH: 1, MONTH_AND_DAY: 2 } as const;
export const CalendarAlign = { START: 0, CENTER: 1, END: 2 } as const;
export const CrownSensitivity = { LOW: 0, MEDIUM: 1, HIGH: 2 } as const;
