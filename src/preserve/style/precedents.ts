import type { Element } from '../../tree/element';
import type { Lookups } from '../../tree/names/lookups';
import { resolveTag } from '../../tree/names/resolve';
import { type SnippetLayout, snippetOf } from '../../tree/whitespace/formatting';
import type { SourceNode } from '../record/source-node';
import type { FileStyle, Question } from './file-style';

const itself: Question<SourceNode> = (example) => example;

const withChildren: Question<SourceNode> = (example) =>
  example.children.length > 0 ? example : undefined;

/** Where the children of one element look for their siblings. */
export interface Neighbourhood {
  file: FileStyle;
  lookups: Lookups;
  /** The element in the source, or one like it if it had no children there. */
  model: SourceNode | null;
}

/** The elements of the source that one element takes after, the best first. */
export class Precedents {
  readonly file: FileStyle;
  private resolved: string | undefined;

  /** @param offset - The place in the source where the element stands, or has been put. */
  constructor(
    readonly element: Element,
    readonly around: Neighbourhood,
    readonly offset: number,
  ) {
    this.file = around.file;
  }

  /** The tag as it will be read again. */
  get tag(): string {
    return (this.resolved ??= resolveTag(this.element, this.around.lookups));
  }

  /** Asks the nearest sibling with the same tag, and then the other elements with that tag. */
  ofLike<Answer>(ask: Question<Answer>): Answer | undefined {
    return this.ofLikeSiblings(ask) ?? this.askLike(this.file.document.elements, ask);
  }

  ofLikeSiblings<Answer>(ask: Question<Answer>): Answer | undefined {
    const { model } = this.around;
    return model ? this.askLike(model.children, ask) : undefined;
  }

  /** Asks the nearest sibling. */
  ofSiblings<Answer>(ask: Question<Answer>): Answer | undefined {
    const { model } = this.around;
    return model ? this.file.nearest(model.children, ask, this.offset) : undefined;
  }

  /** Asks its like, then its siblings, and last the whole file. */
  ofAll<Answer>(ask: Question<Answer>): Answer | undefined {
    return (
      this.ofLike(ask) ??
      this.ofSiblings(ask) ??
      this.file.nearest(this.file.document.elements, ask, this.offset)
    );
  }

  /** The neighbourhood of the element's children. `own` is its spelling in this file. */
  inside(own: SourceNode | null): Neighbourhood {
    const hasOwn = own !== null && own.children.length > 0;
    if (hasOwn || this.element.length === 0) return { ...this.around, model: own };
    const model = this.ofLike(withChildren) ?? null;
    return { ...this.around, model };
  }

  private askLike<Answer>(list: readonly SourceNode[], ask: Question<Answer>): Answer | undefined {
    return this.file.nearest(this.file.withTag(list, this.tag), ask, this.offset);
  }
}

/** The layout that a snippet asks for. One on a single line asks for none, if its tag has a precedent. */
export function ownLayoutOf(precedents: Precedents): SnippetLayout | undefined {
  const snippet = snippetOf(precedents.element);
  return snippet?.isOneLine && precedents.ofLike(itself) ? undefined : snippet;
}
