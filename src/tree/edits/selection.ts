/** Runs the paths of the edit calls, which read names as the file spells them. */
import { expectString } from '../../base/arguments';
import { PathError } from '../../base/path-error';
import type { StepWatcher } from '../../xpath/package/api';
import type { EngineValue } from '../../xpath/package/engine';
import { selectViews } from '../../xpath/query';
import { NodeView, type TreeAccess, type View } from '../../xpath/view';
import type { Element } from '../element';
import { writtenPrefix } from '../names/defaults';
import { Lookups } from '../names/lookups';
import { nameParts } from '../names/resolve';
import { querySetting, treeAccess, type XPathOptions } from '../queries/queries';
import { documentRootOf, type Top } from '../top';

/** The node of a match, or `null` for an attribute, a text, a namespace or the document. */
export const nodeOf = (match: View | null): Element | null =>
  match instanceof NodeView ? (match.node as Element) : null;

/** The index of a matched node among its parent's children. It may stand there in other places too. */
export const indexOf = ({ order }: View): number => order >> 1;

/** A plain name matches a tag that will be written without a prefix, and no other. */
function accessAsWritten(lookups: Lookups): TreeAccess<Element> {
  const name: TreeAccess<Element>['name'] = (element, key) => {
    const parts = nameParts(element, key, lookups);
    const isExpandedTag = key === undefined && parts.uri !== '' && element.tag[0] === '{';
    return isExpandedTag ? { ...parts, prefix: writtenPrefix(element, parts.uri, lookups) } : parts;
  };
  return { ...treeAccess(lookups), name };
}

/** A path with its options, and the element that it starts from. */
export class Selection {
  /** What `/` stands above. */
  readonly root: Element;
  /** Where a relative path starts. */
  readonly context: Element;

  constructor(
    readonly top: Top,
    readonly path: string,
    readonly options: XPathOptions,
  ) {
    expectString('The path', path);
    this.root = documentRootOf(top);
    this.context = top.element;
  }

  /** The value of the path, or of another expression with the same prefixes and variables. */
  evaluate(expression = this.path, from = this.context, onStep?: StepWatcher): EngineValue {
    const lookups = new Lookups(this.top);
    const setting = querySetting(this.top, this.options, lookups);
    return selectViews({ ...setting, expression, context: from, onStep }, accessAsWritten(lookups));
  }

  /** Like {@link evaluate}, for an expression that must give nodes. */
  matches(expression = this.path, from = this.context): View[] {
    const value = this.evaluate(expression, from);
    if (Array.isArray(value)) return value;
    const cause = `This gives a ${typeof value}, where a path is needed.`;
    throw new PathError(cause, expression, null, {
      kind: 'xpath',
      words: ' For values, use xpath.',
    });
  }

  /** The element that a match is, or belongs to. */
  elementAt(match: View): Element {
    return nodeOf(match) ?? nodeOf(match.parentNode) ?? this.root;
  }
}
