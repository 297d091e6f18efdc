import type { Component, View } from '../component.ts';
import { setAttribute } from '../elements.ts';
import { objectFit } from '../shared/object-fit.ts';
import { clamp, imageUrl, number, options } from '../values.ts';

const VIDEO_SOURCE = /^(https?:|blob:|data:(video|audio)\/)/;
/** The rates that every browser plays. */
const [SLOWEST, FASTEST] = [0.0625, 16];
/** A device's codes. */
const [NO_VALID_SOURCE, PLAYBACK_FAILED] = [103602, 5400103];

function videoUrl(source: unknown): string | undefined {
  if (typeof source !== 'string' || !source || !URL.canParse(source, document.baseURI)) return undefined;
  const { href } = new URL(source, document.baseURI);
  return VIDEO_SOURCE.test(href) ? href : undefined;
}

/** As on a device, times are whole seconds. */
function reportEvents(view: View, video: HTMLVideoElement, isStopped: () => boolean): void {
  const time = (): { time: number } => ({ time: Math.floor(video.currentTime) });
  let lastTime = 0;
  const reports: Record<string, () => unknown> = {
    loadedmetadata: () => view.emit('onPrepared', { duration: Math.floor(number(video.duration) ?? 0) }),
    play: () => view.emit('onStart'),
    pause: () => video.ended || isStopped() || view.emit('onPause'),
    ended: () => view.emit('onFinish'),
    seeking: () => isStopped() || view.emit('onSeeking', time()),
    seeked: () => isStopped() || view.emit('onSeeked', time()),
    timeupdate() {
      if (time().time !== lastTime) view.emit('onUpdate', time());
      lastTime = time().time;
    },
    fullscreenchange: () => view.emit('onFullscreenChange', { fullscreen: video.matches(':fullscreen') }),
    error: () =>
      view.emit('onError', { code: PLAYBACK_FAILED, message: `The video ${video.src} could not be played.` }),
  };
  for (const [event, report] of Object.entries(reports)) video.addEventListener(event, report, { signal: view.signal });
}

/** A browser lets a page play sound, or fill the screen, only after the user has clicked in it. */
function warnIfRefused(what: string, outcome: Promise<void> | undefined): void {
  outcome?.catch(({ name, message }) => {
    if (name !== 'AbortError' && name !== 'NotSupportedError') console.warn(`arkstage: ${what}: ${message}`);
  });
}

export const Video: Component = {
  tag: 'video',
  isLeaf: true,
  css: 'display: block; width: 100cqw; height: var(--ark-height); object-fit: cover; background-color: #000;',
  optionNames: ['src', 'previewUri', 'currentProgressRate', 'controller'],
  args: (given) => ({ '@playsinline': '', '@preload': 'metadata', '@poster': imageUrl(options(given).previewUri) }),
  styles: { objectFit },
  uses: [
    ...['muted', 'autoPlay', 'controls', 'loop', 'onPrepared', 'onStart', 'onPause', 'onStop', 'onFinish', 'onError'],
    ...['onSeeking', 'onSeeked', 'onUpdate', 'onFullscreenChange'],
  ],
  accepts: ['enableAnalyzer', 'analyzerConfig', 'enableShortcutKey', 'surfaceBackgroundColor'],
  mount(view) {
    const video = view.element as HTMLVideoElement;
    let source: unknown;
    let isStopped = false;
    /** Whether it was playing when the user turned away from it, and so goes on when they are back. */
    let isInterrupted = false;
    let isAway = false;
    const play = (): void => warnIfRefused('A Video did not start', video.play());
    video.addEventListener('play', () => {
      isStopped = false;
    });
    reportEvents(view, video, () => isStopped);
    view.signal.addEventListener('abort', () => {
      // Otherwise it would go on downloading until it is collected.
      video.removeAttribute('src');
      video.load();
    });
    return {
      update(changed) {
        const { src, currentProgressRate } = options(view.get('args'));
        const isNewSource = src !== source;
        source = src;
        // The user can change the sound and the rate too, so each is set only when the app changes it.
        if (changed.has('muted')) video.muted = view.get('muted') === true;
        video.loop = view.get('loop') === true;
        video.controls = view.get('controls') !== false;
        const rate = clamp(number(currentProgressRate) || 1, SLOWEST, FASTEST);
        if (rate !== video.defaultPlaybackRate) video.playbackRate = video.defaultPlaybackRate = rate;
        if (!isNewSource) return;
        const url = videoUrl(src);
        const autoPlays = !!url && view.get('autoPlay') === true;
        isInterrupted = autoPlays && isAway;
        setAttribute(video, 'src', url);
        if (!url) video.load();
        if (!url && src) view.emit('onError', { code: NO_VALID_SOURCE, message: `A Video does not play ${src}.` });
        if (autoPlays && !isAway) play();
      },
      commands: {
        play,
        pause() {
          isInterrupted = false;
          video.pause();
        },
        setAway(away) {
          isAway = away === true;
          if (isInterrupted && !isAway) play();
          isInterrupted = isAway && !video.paused;
          if (isAway) video.pause();
        },
        stop() {
          [isStopped, isInterrupted] = [true, false];
          video.pause();
          video.currentTime = 0;
          view.emit('onStop');
        },
        reload() {
          isInterrupted = false;
          video.load();
        },
        seekTo(time) {
          const seconds = number(time) ?? -1;
          if (seconds < 0) return;
          isStopped = false;
          video.currentTime = seconds;
        },
        setFullscreen(isWanted) {
          if (isWanted) warnIfRefused('A Video did not fill the screen', video.requestFullscreen?.());
          else if (video.matches(':fullscreen')) document.exitFullscreen();
        },
      },
    };
  },
};
