/**
 * A list with a gap where it was last edited. An array moves all that follows an edit, so a loop
 * that removes from a long one is quadratic. Here only what lies between two edits moves.
 */
export class GapList<Item> {
  /** The gap is from `start` up to `end`. */
  private start = 0;
  private end = 0;

  /** It takes the array over. */
  constructor(private items: (Item | undefined)[]) {}

  get length(): number {
    return this.items.length - (this.end - this.start);
  }

  at(index: number): Item | undefined {
    return this.items[index < this.start ? index : index + this.end - this.start];
  }

  /** Looks from the gap onwards first, which is where a loop's next edit is. */
  indexOf(item: Item): number {
    const after = this.items.indexOf(item, this.end);
    return after >= 0 ? after - (this.end - this.start) : this.items.lastIndexOf(item, this.start);
  }

  append(item: Item): void {
    this.items.push(item);
  }

  splice(index: number, count: number, added: readonly Item[]): Item[] {
    this.moveGap(index);
    const removed = this.items.slice(this.end, this.end + count) as Item[];
    this.items.fill(undefined, this.end, (this.end += removed.length));
    if (added.length > this.end - this.start)
      this.widenGap(added.length + (this.items.length >> 3));
    for (const item of added) this.items[this.start++] = item;
    return removed;
  }

  /** The items as an array. The list cannot be used after this. */
  close(): Item[] {
    this.items.splice(this.start, this.end - this.start);
    return this.items as Item[];
  }

  private moveGap(index: number): void {
    const { items } = this;
    if (this.start === this.end) this.start = this.end = index;
    while (this.start > index) {
      items[--this.end] = items[--this.start];
      items[this.start] = undefined;
    }
    while (this.start < index) {
      items[this.start++] = items[this.end];
      items[this.end++] = undefined;
    }
  }

  private widenGap(size: number): void {
    this.items = this.items
      .slice(0, this.start)
      .concat(new Array<undefined>(size).fill(undefined), this.items.slice(this.end));
    this.end = this.start + size;
  }
}
