import { Computed, ObservedV2, Trace } from 'arkstage';

export type Drink = 'tea' | 'coffee';

/** Only the fields travel. Each ability works out `verdict` for itself, and again only when a count has changed. */
@ObservedV2
export class Poll {
  // PersistenceV2 saves the poll whenever a traced field changes.
  @Trace tea = 0;
  @Trace coffee = 0;

  @Computed
  get verdict(): string {
    const lead = this.tea - this.coffee;
    if (lead !== 0) return `${lead > 0 ? 'Tea' : 'Coffee'} leads by ${Math.abs(lead)}`;
    return this.tea === 0 ? 'No votes yet' : 'A tie';
  }

  vote(drink: Drink): void {
    this[drink]++;
  }
}
