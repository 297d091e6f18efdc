import { UIAbility, Want } from '@kit.AbilityKit';
import { window } from '@kit.ArkUI';

export default class BoardAbility extends UIAbility {
  // This window's own state. It ends with the ability.
  private storage: LocalStorage = new LocalStorage();

  onCreate(want: Want): void {
    this.storage.setOrCreate('hideDone', want.parameters?.hideDone === true);
  }

  onWindowStageCreate(windowStage: window.WindowStage): void {
    windowStage.loadContent('pages/Board', this.storage);
  }
}
