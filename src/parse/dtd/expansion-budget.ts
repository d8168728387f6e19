import { limitFault, type LimitValues } from '../limits';

/** A smaller document may expand as much as one of this size, since a ratio means little there. */
const SMALLEST_INPUT = 80_000;

/** A tag from an entity counts as this many characters, which is about the memory it takes. */
export const COST_OF_TAG = 100;

/** How many nodes a tag or a reference that the document spells out earns, for each unit of the limit. */
const NODES_EARNED = 0.1;

/** Counts the text and the nodes that a document makes the parser produce without spelling them out. */
export class ExpansionBudget {
  /** How many characters of the document have been read. */
  inputRead = 0;
  private spent = 0;

  /** The nodes that entities have added, less those earned since. None can be saved up, so padding buys none. */
  private nodesOwed = 0;

  constructor(private readonly limits: LimitValues) {}

  earnNodes(): void {
    if (this.nodesOwed > 0)
      this.nodesOwed = Math.max(this.nodesOwed - NODES_EARNED * this.limits.entity_expansion, 0);
  }

  spendNodes(count: number, offset: number): void {
    this.nodesOwed += count;
    if (this.nodesOwed * COST_OF_TAG > this.limits.entity_expansion * SMALLEST_INPUT)
      throw limitFault(this.limits, 'entity_expansion', offset);
  }

  spend(characters: number, offset: number): void {
    this.spent += characters;
    if (this.spent > this.limits.entity_expansion * Math.max(this.inputRead, SMALLEST_INPUT)) {
      throw limitFault(this.limits, 'entity_expansion', offset);
    }
  }
}
