import { badArgument } from '../../core/base/errors.ts';
import { TransitionEdge } from '../enums.ts';
import type { AnimateParam } from './timing.ts';
import type { TransitionPart } from './transitions.ts';

const SLIDE_SWITCH_ANIMATION = { duration: 600, curve: 'cubic-bezier(0.24, 0, 0.5, 1)' };

/** Its two lists are flat, since an attribute's data is sent only to a certain depth. */
export class TransitionEffect {
  appear: TransitionPart[];
  disappear: TransitionPart[];

  constructor(type: string, effect?: unknown) {
    const { appear, disappear } = Object(effect);
    if (type === 'asymmetric') {
      // The first part is there to hold the animation of the whole.
      this.appear = [{}, ...checked(appear, 'asymmetric').appear];
      this.disappear = [{}, ...checked(disappear, 'asymmetric').disappear];
    } else if (type === 'slideSwitch') {
      const shared = { dips: true, animation: SLIDE_SWITCH_ANIMATION };
      this.appear = [{ ...shared, move: TransitionEdge.END }];
      this.disappear = [{ ...shared, move: TransitionEdge.START }];
    } else {
      this.appear = this.disappear = [type === 'identity' ? {} : { [type]: effect }];
    }
  }

  static get IDENTITY(): TransitionEffect {
    return new TransitionEffect('identity');
  }

  static get OPACITY(): TransitionEffect {
    return TransitionEffect.opacity(0);
  }

  static get SLIDE(): TransitionEffect {
    const { move, asymmetric } = TransitionEffect;
    return asymmetric(move(TransitionEdge.START), move(TransitionEdge.END));
  }

  static get SLIDE_SWITCH(): TransitionEffect {
    return new TransitionEffect('slideSwitch');
  }

  static opacity(alpha: number): TransitionEffect {
    return new TransitionEffect('opacity', alpha);
  }

  static translate(options: object): TransitionEffect {
    return new TransitionEffect('translate', options);
  }

  static scale(options: object): TransitionEffect {
    return new TransitionEffect('scale', options);
  }

  static rotate(options: object): TransitionEffect {
    return new TransitionEffect('rotate', options);
  }

  static move(edge: number): TransitionEffect {
    return new TransitionEffect('move', edge);
  }

  static asymmetric(appear: TransitionEffect, disappear: TransitionEffect): TransitionEffect {
    return new TransitionEffect('asymmetric', { appear, disappear });
  }

  animation(animation: AnimateParam): TransitionEffect {
    const timed = ([first, ...rest]: TransitionPart[]): TransitionPart[] => [{ ...first, animation }, ...rest];
    return effectOf(timed(this.appear), timed(this.disappear));
  }

  combine(next: TransitionEffect): TransitionEffect {
    const { appear, disappear } = checked(next, 'combine');
    return effectOf([...this.appear, ...appear], [...this.disappear, ...disappear]);
  }
}

/** The methods give new effects. UI code that changed a field's effect would else do so again at each rerun. */
function effectOf(appear: TransitionPart[], disappear: TransitionPart[]): TransitionEffect {
  return Object.assign(TransitionEffect.IDENTITY, { appear, disappear });
}

/** Leaving an effect out, as in `combine(isWide ? slide : undefined)`, means none. */
function checked(effect: unknown, method: string): TransitionEffect {
  const given = effect ?? TransitionEffect.IDENTITY;
  if (Array.isArray(Object(given).appear)) return given as TransitionEffect;
  throw badArgument(`An argument of TransitionEffect's ${method}`, 'a TransitionEffect', effect);
}
