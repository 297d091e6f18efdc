/** The older, global ways to a window's tools, and the small classes of `@kit.ArkUI`. */

import { toCallbackOrPromise } from '../../core/ability/common/async-callback.ts';
import { currentContext } from '../../core/binding/current-context.ts';
import { CommonState, DialogController } from '../dialogs/levels.ts';
import type { PromptTools } from '../extensions/prompts.ts';
import type { RouterTools } from '../extensions/router.ts';
import { type Router, RouterMode } from '../navigation/router.ts';
import { currentAbility, currentTools } from '../pages.ts';

export const router: object = /* @__PURE__ */ new Proxy(
  { RouterMode },
  {
    get(constants, name: keyof Router) {
      if (name in constants) return Reflect.get(constants, name);
      const own = currentTools<RouterTools>().getRouter();
      return own[name]?.bind(own);
    },
  },
);

const forward =
  (method: string) =>
  (...args: never[]): unknown =>
    currentTools<PromptTools>()
      .getPromptAction()
      [method](...args);

export const promptAction = {
  showToast: /* @__PURE__ */ forward('showToast'),
  openToast: /* @__PURE__ */ forward('openToast'),
  closeToast: /* @__PURE__ */ forward('closeToast'),
  showDialog: /* @__PURE__ */ forward('showDialog'),
  showActionMenu: /* @__PURE__ */ forward('showActionMenu'),
  openCustomDialog: /* @__PURE__ */ forward('openCustomDialog'),
  closeCustomDialog: /* @__PURE__ */ forward('closeCustomDialog'),
  ToastShowMode: { DEFAULT: 0, TOP_MOST: 1 },
  CommonState,
  DialogController,
};

enum WindowStageEventType {
  SHOWN = 1,
  ACTIVE = 2,
  INACTIVE = 3,
  HIDDEN = 4,
  RESUMED = 5,
  PAUSED = 6,
}

export const window = {
  WindowStageEventType,
  getLastWindow: (...args: unknown[]): Promise<unknown> | undefined =>
    toCallbackOrPromise(currentContext(), args, currentAbility().context.windowStage.getMainWindow()),
};

/** On a device the options of `globalConnect` are a class, which some apps construct and then fill. */
export class ConnectOptions {}

export enum LengthUnit {
  PX = 0,
  VP = 1,
  FP = 2,
  PERCENT = 3,
  LPX = 4,
}

export class LengthMetrics {
  value: number;
  unit: LengthUnit;

  constructor(value: number, unit: LengthUnit = LengthUnit.VP) {
    this.value = value;
    this.unit = unit;
  }

  static px(value: number): LengthMetrics {
    return new LengthMetrics(value, LengthUnit.PX);
  }

  static vp(value: number): LengthMetrics {
    return new LengthMetrics(value, LengthUnit.VP);
  }

  static fp(value: number): LengthMetrics {
    return new LengthMetrics(value, LengthUnit.FP);
  }

  /** 1 is the whole. */
  static percent(value: number): LengthMetrics {
    return new LengthMetrics(value, LengthUnit.PERCENT);
  }
}
