import { AppStorage, UIAbility } from 'arkstage';

export default class Counter extends UIAbility {
  override onCreate(): void {
    AppStorage.setOrCreate('count', 1);
  }
}
