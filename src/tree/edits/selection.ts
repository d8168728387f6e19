/** Runs the paths of the edit calls, which read names as the file spells them. */
import { expectString } from '../../base/arguments';
import { PathError } from '../../base/path-error';
import type { StepWatcher } from '../../xpath/package/api';
import type { EngineValue, Focus } from '../../xpath/package/engine';
import { selectViews } from '../../xpath/query';
import { NodeView, type TreeAccess, type View } from '../../xpath/view';
import type { Element } from '../element';
import { writtenPrefix } from '../names/defaults';
import { Lookups } from '../names/lookups';
import { nameParts } from '../names/resolve';
import { NewPrefixes } from '../output/new-prefixes';
import { queryFor, treeAccess, type XPathOptions } from '../queries/queries';
import { documentRootOf, type Top } from '../top';

/** The node of a match, or `null` for an attribute, a text, a namespace or the document. */
export const nodeOf = (match: View | null): Element | null =>
  match instanceof NodeView ? (match.node as Element) : null;

/** The index of a matched node among its parent's children. It may stand there in other places too. */
export const indexOf = ({ order }: View): number => order >> 1;

/** A plain name matches a tag that will be written without a prefix, and no other. */
function accessAsWritten(top: Top, lookups: Lookups): TreeAccess<Element> {
  let prefixes: NewPrefixes | undefined;
  const name: TreeAccess<Element>['name'] = (element, key) => {
    const parts = nameParts(element, key, lookups);
    const { uri, local } = parts;
    if (uri === '' || (key ?? element.tag)[0] !== '{') return parts;
    const known = key ? parts.prefix || null : writtenPrefix(element, uri, lookups);
    const chosen = (): string => (prefixes ??= new NewPrefixes(top)).prefixOf(element, key);
    return { uri, local, prefix: known ?? chosen };
  };
  return Object.assign(treeAccess(lookups), { name });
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
    /** For an expression that is evaluated at one of several matches. */
    private readonly focus?: Focus,
  ) {
    expectString('The path', path);
    this.root = documentRootOf(top);
    this.context = top.element;
  }

  /** The value of the path, or of another expression with the same prefixes and variables. */
  evaluate(expression = this.path, from = this.context, onStep?: StepWatcher): EngineValue {
    const lookups = new Lookups(this.top);
    const query = queryFor(this.top, expression, this.options, lookups);
    query.context = from;
    query.onStep = onStep;
    query.focus = this.focus;
    return selectViews(query, accessAsWritten(this.top, lookups));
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

  stringOf(expression: string): string {
    return this.evaluate(`string(${expression})`) as string;
  }

  /** The element that a match is, or belongs to. */
  elementAt(match: View): Element {
    return nodeOf(match) ?? nodeOf(match.parentNode) ?? this.root;
  }
}
