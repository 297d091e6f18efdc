import { AppStorage, PersistentStorage, transaction, UIAbility } from 'arkstage';

PersistentStorage.persistProp('Two', 0);

export default class Two extends UIAbility {
  clicks = AppStorage.link<number>('Two');
  add() {
    return transaction(() => this.clicks.set(this.clicks.get() + 1));
  }
}
