import { Observed, registerClass, Track } from 'arkstage';

@Observed
export class Note {
  @Track title: string;
  views = 0;

  constructor(title: string) {
    this.title = title;
    globalThis.notesConstructed = (globalThis.notesConstructed ?? 0) + 1;
  }

  shout() {
    return this.title.toUpperCase();
  }
}

export class Point {
  x = 3;
  y = 4;

  get length() {
    return Math.hypot(this.x, this.y);
  }
}
registerClass(Point, 'geometry.Point');
