import { cached } from '../../base/memo';

import { isSpecialTag } from '../../base/node';

import { firstWhere } from '../../base/sorted';

import type { SourceDocument } from '../record/source-document';

import type { SourceNode } from '../record/source-node';

/** Reads one habit off an element of the source. It gives `undefined` if that does not show it. */
export type Question<Answer> = (example: SourceNode) => Answer | undefined;

type Examples = readonly SourceNode[];

function groupByTag(list: Examples): Map<string, SourceNode[]> {
  const groups = new Map<string, SourceNode[]>();
  for (const each of list) cached(groups, each.tag, () => []).push(each);
  return groups;
}

const NONE: Examples = [];

/**
 * The source as a stock of examples. Nothing is read before it is asked for, and nothing twice, so
 * an edit of a value pays nothing and any number of new elements pay once.
 */
export class FileStyle {
  private readonly results = new Map<unknown, Map<Examples, unknown>>();

  private constructor(readonly document: SourceDocument) {}

  private static readonly make = (document: SourceDocument): FileStyle => new FileStyle(document);

  static of(document: SourceDocument): FileStyle {
    return document.fact(FileStyle.make);
  }

  /** What `read` makes of a list. It is remembered under `key`. */
  summary<Result>(list: Examples, read: (list: Examples) => Result, key: unknown = read): Result {
    const byList = cached(this.results, key, () => new Map<Examples, unknown>());
    return cached(byList, list, () => read(list)) as Result;
  }

  withTag(list: Examples, tag: string): Examples {
    return this.summary(list, groupByTag).get(tag) ?? NONE;
  }

  /** The answer of the element in the list that is nearest to an offset, among those that have one. */
  nearest<Answer>(list: Examples, ask: Question<Answer>, offset: number): Answer | undefined {
    const askAll = (): { node: SourceNode; answer: Answer }[] =>
      list.flatMap((node) => {
        const answer = isSpecialTag(node.tag) ? undefined : ask(node);
        return answer === undefined ? [] : [{ node, answer }];
      });
    const examples = this.summary(list, askAll, ask);
    const index = firstWhere(examples, ({ node }) => node.start > offset);
    const [before, after] = [examples[index - 1], examples[index]];
    if (!before || !after) return (before ?? after)?.answer;
    return offset - before.node.end <= after.node.start - offset ? before.answer : after.answer;
  }
}
