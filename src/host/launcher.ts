/** The script of the page that the `arkstage` command makes for a project. */

import { messageOf } from '../core/base/errors.ts';
import { watch } from '../index.ts';
import { type App, type AppOptions, startApp } from './index.ts';

interface LaunchOptions extends Pick<AppOptions, 'bundleName' | 'abilities' | 'serial'> {
  container: HTMLElement;
  mainAbility: string;
  loadStage?: () => Promise<{ default: AppOptions['stage'] }>;
  /** Called before any ability starts. */
  onStart?: (app: App) => void;
}

/** Starts the main ability. Whenever no window is left, the page says why, and offers to start again. */
export async function launch({ mainAbility, loadStage, onStart, ...options }: LaunchOptions): Promise<void> {
  let reason = 'The app has been closed.';
  try {
    const app = await startApp({ ...options, stage: (await loadStage?.())?.default });
    onStart?.(app);
    const language = (): string => String(app.config.locale);
    const showLanguage = (): void => document.documentElement.setAttribute('lang', language());
    watch(language, showLanguage);
    showLanguage();
    await app.startAbility({ abilityName: mainAbility });
  } catch (error) {
    console.error(error);
    reason = `The app could not start. ${messageOf(error)}`;
  }
  showWhileEmpty(options.container, noticeOf(reason));
}

function showWhileEmpty(container: HTMLElement, notice: HTMLElement): void {
  const update = (): void => (container.querySelector('[data-ability]') ? notice.remove() : container.after(notice));
  new MutationObserver(update).observe(container, { childList: true });
  update();
}

function noticeOf(text: string): HTMLElement {
  const notice = document.createElement('div');
  notice.toggleAttribute('data-notice');
  notice.append(
    Object.assign(document.createElement('p'), { textContent: text, role: 'alert' }),
    Object.assign(document.createElement('button'), { textContent: 'Start again', onclick: () => location.reload() }),
  );
  return notice;
}
