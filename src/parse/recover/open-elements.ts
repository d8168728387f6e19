/** The names of the open elements. Each question takes constant time, however deep they nest. */
export class OpenElements {
  private readonly names: string[] = [];
  private readonly counts = new Map<string, number>();
  /** For each name in lower case, its open spellings, innermost last. */
  private readonly spellings = new Map<string, string[]>();

  get depth(): number {
    return this.names.length;
  }

  /** The name of the element that an end tag closes. Without an exact match, it may differ in case. */
  closedBy(name: string): string | undefined {
    return this.counts.has(name) ? name : this.spellings.get(name.toLowerCase())?.at(-1);
  }

  /** Whether markup has the end tag of the innermost element or of the root. */
  endIn(markup: string): boolean {
    const { names } = this;
    return (
      names.length > 0 && [names[0], names.at(-1)].some((name) => markup.includes(`</${name}>`))
    );
  }

  open(name: string): void {
    this.names.push(name);
    this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
    const lower = name.toLowerCase();
    if (!this.spellings.get(lower)?.push(name)) this.spellings.set(lower, [name]);
  }

  closeInnermost(): string {
    const name = this.names.pop() as string;
    const count = (this.counts.get(name) as number) - 1;
    if (count > 0) this.counts.set(name, count);
    else this.counts.delete(name);
    const spellings = this.spellings.get(name.toLowerCase()) as string[];
    spellings.pop();
    if (spellings.length === 0) this.spellings.delete(name.toLowerCase());
    return name;
  }
}
