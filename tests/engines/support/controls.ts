export type Key = 'Tab' | 'Enter' | 'Shift' | 'Escape' | `Arrow${'Left' | 'Up' | 'Right' | 'Down'}`;

/** A tab that is in front, and so is drawn and has the keyboard. Its input is the browser's own, not a script's. */
export interface Controls {
  /** Waits for a promise. The result crosses as JSON. */
  evaluate(expression: string): Promise<unknown>;
  /** Moves the mouse to a point of the viewport. */
  move(x: number, y: number): Promise<unknown>;
  /** Only the left one: WebKit's driver presses the right button, but never releases it. */
  button(phase: 'down' | 'up'): Promise<unknown>;
  key(phase: 'down' | 'up', key: Key): Promise<unknown>;
  /** A PNG of the viewport, in base64. */
  screenshot(): Promise<string>;
  close(): Promise<unknown>;
}
