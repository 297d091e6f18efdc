import { UIAbility } from '@kit.AbilityKit';
import { window } from '@kit.ArkUI';
import { rows, takeUnitRuns } from './model';

export default class Rows extends UIAbility {
  onWindowStageCreate(stage: window.WindowStage): void {
    stage.loadContent('pages/Index');
  }

  change(index: number): void {
    rows[index].count++;
  }

  takeUnitRuns(): number {
    return takeUnitRuns();
  }
}
