import { cached } from '../../base/memo';
import { isSpecialTag } from '../../base/node';
import type { SourceDocument } from '../record/source-document';
import type { SourceNode } from '../record/source-node';

/** Reads one habit off an element of the source. It gives `undefined` if that does not show it. */
export type Question<Answer> = (example: SourceNode) => Answer | undefined;

interface Example<Answer> {
  sourceNode: SourceNode;
  answer: Answer;
}

function elementsOf({ root }: SourceDocument): SourceNode[] {
  const elements: SourceNode[] = [];
  const waiting = [root];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (!isSpecialTag(next.tag)) elements.push(next);
    for (const child of next.children.toReversed()) waiting.push(child);
  }
  return elements;
}

/** The index of the first example that starts after an offset. */
function firstAfter(examples: readonly Example<unknown>[], offset: number): number {
  let [low, high] = [0, examples.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (examples[middle].sourceNode.start <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

const styles = new WeakMap<SourceDocument, FileStyle>();

/**
 * The source as a stock of examples. Nothing is read before it is asked for, and nothing twice, so
 * an edit of a value pays nothing and any number of new elements pay once.
 */
export class FileStyle {
  private readonly facts = new Map<unknown, unknown>();
  private readonly groups = new Map<readonly SourceNode[], Map<string, SourceNode[]>>();
  private readonly examples = new Map<unknown, Map<readonly SourceNode[], Example<unknown>[]>>();

  private constructor(readonly document: SourceDocument) {}

  static of(document: SourceDocument): FileStyle {
    if (!styles.has(document)) styles.set(document, new FileStyle(document));
    return styles.get(document) as FileStyle;
  }

  /** All elements, in document order. */
  get elements(): readonly SourceNode[] {
    return cached(this.facts, elementsOf, () => elementsOf(this.document)) as SourceNode[];
  }

  /** Something that holds for the whole file. */
  fact<Fact>(read: (elements: readonly SourceNode[]) => Fact): Fact {
    return cached(this.facts, read, () => read(this.elements)) as Fact;
  }

  withTag(list: readonly SourceNode[], tag: string): readonly SourceNode[] {
    const byTag = cached(this.groups, list, () => {
      const groups = new Map<string, SourceNode[]>();
      for (const each of list) cached(groups, each.tag, () => []).push(each);
      return groups;
    });
    return cached(byTag, tag, () => []);
  }

  /** The answer of the element in the list that is nearest to an offset, among those that have one. */
  nearest<Answer>(
    list: readonly SourceNode[],
    ask: Question<Answer>,
    offset: number,
  ): Answer | undefined {
    const byList = cached(
      this.examples,
      ask,
      () => new Map<readonly SourceNode[], Example<unknown>[]>(),
    );
    const examples = cached(byList, list, () =>
      list.flatMap((sourceNode) => {
        const answer = isSpecialTag(sourceNode.tag) ? undefined : ask(sourceNode);
        return answer === undefined ? [] : [{ sourceNode, answer }];
      }),
    ) as Example<Answer>[];
    const index = firstAfter(examples, offset);
    const [before, after] = [examples[index - 1], examples[index]];
    if (!before || !after) return (before ?? after)?.answer;
    return offset - before.sourceNode.end <= after.sourceNode.start - offset
      ? before.answer
      : after.answer;
  }
}
