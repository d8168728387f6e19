import { limitFault, type LimitValues } from '../limits';

/** A smaller document may expand as much as one of this size, since a ratio means little there. */
const SMALLEST_INPUT = 80_000;

/** A tag from an entity counts as this many characters, which is about the memory it takes. */
export const COST_OF_TAG = 100;

/** Counts the text that a document makes the parser produce without spelling it out. */
export class ExpansionBudget {
  /** How many characters of the document have been read. */
  inputRead = 0;
  private spent = 0;

  constructor(private readonly limits: LimitValues) {}

  spend(characters: number, offset: number): void {
    this.spent += characters;
    if (this.spent > this.limits.entity_expansion * Math.max(this.inputRead, SMALLEST_INPUT)) {
      throw limitFault(this.limits, 'entity_expansion', offset);
    }
  }
}
