import { ColorMode, Direction, ScreenDensity } from '../../core/ability/common/configuration-constant.ts';
import type { Identity } from '../../core/ability/common/protocol.ts';
import { MODULE_NAME } from '../../core/ability/common/want.ts';
import { type PageChannel, RunningAbility } from '../../core/ability/worker/running-ability.ts';
import { BusinessError, ErrorCode } from '../../core/base/errors.ts';
import type { Context } from '../../core/binding/context.ts';
import type { Frame } from '../../ui/protocol.ts';

/** The same on every machine, so that a test gives the same result on each. */
const SYSTEM = {
  locale: 'en-US',
  colorMode: ColorMode.COLOR_MODE_LIGHT,
  direction: Direction.DIRECTION_VERTICAL,
  screenDensity: ScreenDensity.SCREEN_DENSITY_MDPI,
  hasPointerDevice: true,
  fontSizeScale: 1,
  textDirection: '',
};

const NAME = 'EntryAbility';
const IDENTITY: Identity = {
  id: NAME,
  info: { name: NAME, label: NAME, bundleName: 'test', moduleName: MODULE_NAME, exported: false, launchType: 0 },
  specifiedId: undefined,
  isFirst: false,
  isSerial: undefined,
  page: '',
};

/** The calls to its page that need an app, by the method that makes each. */
const NEED_AN_APP: Record<string, string> = {
  start: 'startAbility',
  startForResult: 'startAbilityForResult',
  startByCall: 'startAbilityByCall',
  erase: 'clearUpApplicationData',
};

interface Surroundings {
  draw(frame: Frame): void;
  terminate(): void;
}

/** An ability with no app around it, in the test's own context, so that the two have the same stores. */
export function loneAbility(context: Context, { draw, terminate }: Surroundings): RunningAbility {
  const page = {
    post([type, frame]: [string, Frame]): void {
      if (type === 'arkstage:draw') draw(frame);
    },
    async call(name: string): Promise<void> {
      if (name === 'terminate') Promise.resolve().then(terminate);
      if (!Object.hasOwn(NEED_AN_APP, name)) return;
      const message = `${NEED_AN_APP[name]} needs an app, and renderPage starts none. Replace it with vi.spyOn.`;
      throw new BusinessError(ErrorCode.NoApp, message);
    },
  };
  return new RunningAbility(context, page as unknown as PageChannel, IDENTITY, SYSTEM);
}
