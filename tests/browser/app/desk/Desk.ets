import { UIAbility, Want } from '@kit.AbilityKit';
import { window } from '@kit.ArkUI';

export default class Desk extends UIAbility {
  onCreate(want: Want): void {
    if (want.parameters?.fails) throw new Error('no <b>start</b>');
    AppStorage.setOrCreate('context', this.context);
  }

  onWindowStageCreate(windowStage: window.WindowStage): void {
    windowStage.loadContent('pages/Index');
  }

  onBackPressed(): boolean {
    return !this.launchWant.parameters?.endsOnBack;
  }
}
