/** A class whose methods and accessors need its #private field, and so fail with a proxy as `this`. */
export class Safe {
  #coins = 1;
  opened = 0;
  get coins() {
    return this.#coins;
  }
  set coins(count) {
    this.#coins = count;
  }
  deposit(count: number) {
    this.#coins += count;
    this.opened++;
    return this;
  }
  holdsAsMuchAs(other: Safe) {
    return this.#coins === other.#coins;
  }
}
