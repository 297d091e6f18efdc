import { UIAbility, Want } from '@kit.AbilityKit';
import { window } from '@kit.ArkUI';

export default class Desk extends UIAbility {
  onCreate(want: Want): void {
    if (want.parameters?.fails) throw new Error('no <b>start</b>');
    AppStorage.setOrCreate('context', this.context);
  }

  onWindowStageCreate(windowStage: window.WindowStage): void {
    windowStage.loadContent(this.launchWant.parameters?.page ?? 'pages/Index');
  }

  onPrepareToTerminate(): boolean {
    AppStorage.setOrCreate('asked', (AppStorage.get<number>('asked') ?? 0) + 1);
    return AppStorage.get('asked') === 1 && this.launchWant.parameters?.staysOnce === true;
  }

  onBackPressed(): boolean {
    return !this.launchWant.parameters?.endsOnBack;
  }
}
