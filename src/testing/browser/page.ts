import { AppWideAbility } from '../../core/ability/app-wide/app-wide-ability.ts';
import type { SystemSettings } from '../../core/ability/common/configuration.ts';
import { ColorMode, Direction, ScreenDensity } from '../../core/ability/common/configuration-constant.ts';
import type { PageAbilities } from '../../core/ability/page/page-abilities.ts';
import { eraseThrough } from '../../core/app/erase.ts';
import { RetainedData } from '../../core/app/retained-data.ts';
import type { AppHost } from '../../core/app/running-app.ts';
import { exportFrom, importInto } from '../../core/app/transfer.ts';
import { upgrade } from '../../core/app/upgrade.ts';
import type { Site } from '../../core/base/browser-platform.ts';
import type { Platform, Random } from '../../core/base/platform.ts';
import type { Connect } from '../../core/protocol/lobby.ts';
import type { SimulatedContext } from './context.ts';

const SYSTEM: SystemSettings = {
  locale: 'en-US',
  colorMode: ColorMode.COLOR_MODE_LIGHT,
  direction: Direction.DIRECTION_HORIZONTAL,
  screenDensity: ScreenDensity.SCREEN_DENSITY_MDPI,
  hasPointerDevice: true,
  fontSizeScale: 1,
  textDirection: '',
};

/** Gives one start of an app what a browser's page would. */
export class SimulatedPage implements AppHost {
  readonly site: Site;
  readonly platform: Platform;
  readonly connect: Connect;
  readonly random: Random;
  readonly erase: () => Promise<void>;
  readonly system = (): SystemSettings => SYSTEM;
  // A run must not depend on when a file loads.
  readonly loadAppWide: AppHost['loadAppWide'] = async () => ({ AppWideAbility });
  readonly loadUpgrade: AppHost['loadUpgrade'] = async () => ({ upgrade });
  readonly loadTransfer: AppHost['loadTransfer'] = async () => ({ exportFrom, importInto });
  abilities: PageAbilities | undefined;

  /** `name` is that of the data in the page's present `home`. */
  constructor({ context, thread, home, route }: SimulatedContext, name: string) {
    this.site = { name, hasWebLocks: true };
    this.platform = route.platform;
    this.connect = route.connect;
    this.random = home.random;
    this.erase = async () => {
      const generation = await eraseThrough({ ...route, platform: home.platformOf(thread) }, home.random);
      context.part(RetainedData).erased(name, generation);
    };
  }

  end(): void {}
}
