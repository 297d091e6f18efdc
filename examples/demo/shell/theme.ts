import { AppStorage, ConfigurationConstant, PersistentStorage, watch } from 'arkstage';
import type { App } from 'arkstage/host';

const { COLOR_MODE_DARK, COLOR_MODE_LIGHT, COLOR_MODE_NOT_SET } = ConfigurationConstant.ColorMode;

/** Saves the theme that the Overview window chooses, and applies it to the windows and to the page around them. */
export function followTheme(app: App): void {
  PersistentStorage.persistProp('theme', 'System');
  const read = (): string | undefined => AppStorage.get<string>('theme');
  const apply = (theme: string | undefined): void => {
    const colorMode = theme === 'Dark' ? COLOR_MODE_DARK : theme === 'Light' ? COLOR_MODE_LIGHT : COLOR_MODE_NOT_SET;
    app.setConfiguration({ colorMode });
    document.documentElement.dataset.theme = theme;
  };
  apply(read());
  watch(read, apply);
}
