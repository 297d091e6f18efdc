import { BusinessError, ErrorCode, messageOf } from '../core/errors.ts';
import type { AppOptions } from './types.ts';

export function checkBrowser(): void {
  const refuse = (message: string): never => {
    throw new BusinessError(ErrorCode.UnsupportedBrowser, message);
  };
  if (typeof document === 'undefined') refuse('startApp belongs in a page. Elsewhere the stores work without it.');
  if (typeof SharedWorker === 'undefined') refuse('This browser has no SharedWorker, which arkstage needs. Update it.');
  if (!navigator.locks) refuse('Web Locks are missing, as they are on plain HTTP. Use HTTPS or localhost.');
}

/** Starts the app's SharedWorker, or finds the one that another tab started. */
export function openHub({ bundleName, hubUrl }: AppOptions, onFailure: (error: BusinessError) => void): MessagePort {
  const name = `arkstage:${bundleName}`;
  const failure = (reason: string): BusinessError =>
    new BusinessError(
      ErrorCode.HubUnavailable,
      `The hub${hubUrl ? ` at ${hubUrl}` : ''} could not be started${reason}. Check the Content-Security-Policy, ` +
        "and unless Vite bundles the app, serve a copy of 'arkstage/hub' from this origin and pass it as hubUrl.",
    );
  let worker: SharedWorker;
  try {
    // Bundlers find the hub only if both the URL and the options are written out inside the call.
    // `extendedLifetime` lets it finish saving after the last tab has gone.
    worker = hubUrl
      ? new SharedWorker(hubUrl, { type: 'module', name, extendedLifetime: true } as WorkerOptions)
      : new SharedWorker(new URL('./hub.js', import.meta.url), {
          type: 'module',
          name,
          extendedLifetime: true,
        } as WorkerOptions);
  } catch (error) {
    throw failure(` (${messageOf(error)})`);
  }
  // Chromium now and then omits this event for a script that is missing. The deadline for joining covers that.
  worker.addEventListener('error', () => onFailure(failure('')));
  return worker.port;
}
