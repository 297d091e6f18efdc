/** The browser's half of Web Locks: who holds each lock, and who is next. It follows the spec's algorithms. */

export interface Claim {
  readonly clientId: string;
  readonly name: string;
  readonly mode: LockMode;
  onGranted(): void;
  onStolen(thief: string): void;
}

export class LockTable {
  readonly #held = new Set<Claim>();
  /** For all names, oldest first. */
  #pending: Claim[] = [];

  /** Whether a new claim would be granted at once. */
  isAvailable(claim: Claim): boolean {
    return !this.#pending.some(({ name }) => name === claim.name) && !this.#isExcluded(claim);
  }

  enqueue(claim: Claim): void {
    this.#pending.push(claim);
    this.#grant();
  }

  /** Takes the lock from its holders, and passes those who wait. */
  steal(claim: Claim): void {
    for (const holder of this.#holdersOf(claim.name)) {
      this.#held.delete(holder);
      holder.onStolen(claim.clientId);
    }
    this.#pending.unshift(claim);
    this.#grant();
  }

  /** Ends those claims, whether they hold or wait. */
  drop(isOver: (claim: Claim) => boolean): void {
    for (const claim of this.#held) if (isOver(claim)) this.#held.delete(claim);
    this.#pending = this.#pending.filter((claim) => !isOver(claim));
    this.#grant();
  }

  snapshot(): LockManagerSnapshot {
    const infoOf = ({ name, mode, clientId }: Claim): LockInfo => ({ name, mode, clientId });
    return { held: [...this.#held].map(infoOf), pending: this.#pending.map(infoOf) };
  }

  /** Each waiting claim, with the clients that hold its lock. */
  get waits(): [claim: Claim, holders: string[]][] {
    return this.#pending.map((claim) => [claim, this.#holdersOf(claim.name).map(({ clientId }) => clientId)]);
  }

  /** No claim passes an earlier one of its name, so shared claims cannot starve an exclusive one. */
  #grant(): void {
    const blockedNames = new Set<string>();
    for (const claim of this.#pending.splice(0)) {
      if (blockedNames.has(claim.name) || this.#isExcluded(claim)) {
        blockedNames.add(claim.name);
        this.#pending.push(claim);
      } else {
        this.#held.add(claim);
        claim.onGranted();
      }
    }
  }

  #isExcluded({ name, mode }: Claim): boolean {
    return this.#holdersOf(name).some((holder) => mode === 'exclusive' || holder.mode === 'exclusive');
  }

  #holdersOf(name: string): Claim[] {
    return [...this.#held].filter((claim) => claim.name === name);
  }
}
