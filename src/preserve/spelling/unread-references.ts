import { cached } from '../../base/memo';
import { unreadError } from '../../tree/output/visit';
import { REFERENCE } from '../record/pieces';
import type { SourceDocument } from '../record/source-document';

/**
 * The references to unread entities in one value, or in the texts of one element. One that an edit has
 * taken from its place is still a reference if it turns up in new text. Any further one is text.
 */
export class UnreadReferences {
  /** For each reference, the document of each of its uses that has left its place. */
  private readonly released = new Map<string, SourceDocument[]>();

  /** @param canKeep - Whether a document's unread references mean the same in the output. */
  constructor(private readonly canKeep: (source: SourceDocument) => boolean) {}

  /** The reference, if it can be written. */
  checked(reference: string, source: SourceDocument): string {
    if (!this.canKeep(source)) throw unreadError(reference);
    return reference;
  }

  release(references: readonly string[], source: SourceDocument): void {
    for (const reference of references) cached(this.released, reference, () => []).push(source);
  }

  /** The markup for new text, in parts. `spell` makes all but the references that were released. */
  spell(text: string, spell: (text: string) => string): string[] {
    const parts: string[] = [];
    let done = 0;
    for (const { 0: reference, index } of this.released.size > 0 ? text.matchAll(REFERENCE) : []) {
      const source = this.released.get(reference)?.pop();
      if (!source) continue;
      if (done < index) parts.push(spell(text.slice(done, index)));
      parts.push(this.checked(reference, source));
      done = index + reference.length;
    }
    return done < text.length ? [...parts, spell(text.slice(done))] : parts;
  }
}
