import { AppStorage, PersistentStorage, transaction, UIAbility } from 'arkstage';

PersistentStorage.persistProp('One', 0);

export default class One extends UIAbility {
  clicks = AppStorage.link<number>('One');
  add() {
    return transaction(() => this.clicks.set(this.clicks.get() + 1));
  }
}
