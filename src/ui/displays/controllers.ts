import { Controller } from '../controller.ts';

export class TextTimerController extends Controller {
  start(): void {
    this.controlled?.command('start', []);
  }

  pause(): void {
    this.controlled?.command('pause', []);
  }

  reset(): void {
    this.controlled?.command('reset', []);
  }
}

export class TextClockController extends Controller {
  start(): void {
    this.controlled?.command('start', []);
  }

  stop(): void {
    this.controlled?.command('stop', []);
  }
}
