import { cached } from '../../base/memo';
import { piecesOf, replacePieces } from '../record/pieces';
import { Output } from './output';
import type { Patch } from '../record/source-document';
import type { SourceNode } from '../record/source-node';
import { splitStartTag } from '../style/tag-parts';

/**
 * The faults of a recovered source. The writer works on the mended text, which is well-formed, and
 * this puts back what was typed wherever the writer has left that as it was.
 */
export class SourceFaults {
  private readonly byStart: ReadonlyMap<number, Patch>;

  constructor(
    private readonly text: string,
    readonly patches: readonly Patch[],
  ) {
    this.byStart = new Map(patches.map((patch) => [patch.start, patch]));
  }

  /** A stretch of the source, as it was typed. */
  slice(start: number, end = this.text.length): string {
    const output = new Output(this.text, this.patches);
    output.copy(start, end);
    return output.finish();
  }

  /** A start tag that is spelt anew, up to its end, with its unchanged attributes as they were typed. */
  inStartTag(opening: string, sourceNode: SourceNode): string {
    const typed = this.byStart.get(sourceNode.start)?.typedAttributes;
    if (!typed) return opening;
    const { name, attributes } = splitStartTag(`${opening}>`);
    const spelt = attributes.map(({ separator, name, equals, quoted }) => {
      const attribute = name + equals + quoted;
      return separator + (typed.get(attribute) ?? attribute);
    });
    return `<${name}${spelt.join('')}`;
  }

  /** An element's new gaps, with its unchanged texts and comments as they were typed. */
  inGaps(gaps: string[], sourceNode: SourceNode): string[] {
    if (this.patches.length === 0 || sourceNode.editedGaps) return gaps;
    // Different faults can be mended to the same text. Each gets its own spelling back, in order.
    const typed = new Map<string, string[]>();
    for (let index = sourceNode.children.length; index >= 0; index--) {
      let end = sourceNode.gapEnd(index);
      for (const { raw } of piecesOf(sourceNode.gap(index)).reverse()) {
        cached(typed, raw, () => []).push(this.slice(end - raw.length, end));
        end -= raw.length;
      }
    }
    return gaps.map((gap) => replacePieces(gap, ({ raw }) => typed.get(raw)?.pop() ?? raw));
  }
}
