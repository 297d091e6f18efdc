import type { UIAbility } from './ui-ability.ts';
import type { WindowStage } from './window-stage.ts';

/**
 * Hears each step of the lifecycles of a page's abilities. For an ability in another context, it hears shortly after
 * the step, `ability` has only `launchWant` and `context.abilityInfo`, and there is no `windowStage`.
 */
export interface AbilityLifecycleCallback {
  onAbilityWillCreate?(ability: UIAbility): void;
  onAbilityCreate?(ability: UIAbility): void;
  onWindowStageWillCreate?(ability: UIAbility, windowStage: WindowStage): void;
  onWindowStageCreate?(ability: UIAbility, windowStage: WindowStage): void;
  onWillNewWant?(ability: UIAbility): void;
  onNewWant?(ability: UIAbility): void;
  onAbilityWillForeground?(ability: UIAbility): void;
  onAbilityForeground?(ability: UIAbility): void;
  onWindowStageActive?(ability: UIAbility, windowStage: WindowStage): void;
  onAbilityWillBackground?(ability: UIAbility): void;
  onAbilityBackground?(ability: UIAbility): void;
  onWindowStageInactive?(ability: UIAbility, windowStage: WindowStage): void;
  onWindowStageWillDestroy?(ability: UIAbility, windowStage: WindowStage): void;
  onWindowStageDestroy?(ability: UIAbility, windowStage: WindowStage): void;
  onAbilityWillDestroy?(ability: UIAbility): void;
  onAbilityDestroy?(ability: UIAbility): void;
}
