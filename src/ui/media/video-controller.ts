import { Controller } from '../controller.ts';

export class VideoController extends Controller {
  start(): void {
    this.controlled?.command('play', []);
  }

  pause(): void {
    this.controlled?.command('pause', []);
  }

  stop(): void {
    this.controlled?.command('stop', []);
  }

  reset(): void {
    this.controlled?.command('reload', []);
  }

  /** In seconds. A browser always seeks exactly, so a SeekMode makes no difference. */
  setCurrentTime(time: number): void {
    this.controlled?.command('seekTo', [time]);
  }

  requestFullscreen(isWanted: boolean): void {
    this.controlled?.command('setFullscreen', [isWanted]);
  }

  exitFullscreen(): void {
    this.requestFullscreen(false);
  }
}
