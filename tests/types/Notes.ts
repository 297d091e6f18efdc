import {
  type AbilityConstant,
  AppStorage,
  ConfigurationConstant,
  LocalStorage,
  Observed,
  Track,
  UIAbility,
  type Want,
  type WindowStage,
} from 'arkstage';

@Observed
export class Note {
  @Track title = '';
}

export default class Notes extends UIAbility {
  storage = new LocalStorage({ draft: '' });

  override onCreate(want: Want, launchParam: AbilityConstant.LaunchParam): void {
    super.onCreate(want, launchParam);
    this.context.setColorMode(ConfigurationConstant.ColorMode.COLOR_MODE_DARK);
  }

  override onWindowStageCreate(windowStage: WindowStage): void {
    windowStage.loadContent('pages/Index', this.storage, (err) => err.code.toFixed());
  }

  add(title: string): number {
    // @ts-expect-error A link keeps the type of its default.
    AppStorage.setAndLink('count', 0).set('one');
    return AppStorage.setAndRef<Note[]>('notes', []).get().push(Object.assign(new Note(), { title }));
  }
}
