/** Asks the writers' own code which prefixes it will choose, so that `name()` cannot disagree with it. */
import { splitPrefixed } from '../../base/names';
import { isSpecialTag } from '../../base/node';
import { boundaries } from '../../base/walk';
import type { Element } from '../element';
import { distinctAttributes } from '../names/attribute-names';
import { Lookups } from '../names/lookups';
import { documentRootOf, type Top, topAt } from '../top';
import { LocalNames } from './local-names';
import { Qualifier } from './qualifier';

/** An element's tag and then its attributes, as they are written. */
type Named = [element: Element, names: string[]];

function* namesInSource(top: Top): Generator<Named, void, undefined> {
  const names = new LocalNames(new Lookups(top, true), top.element._document?.source?.prefixes);
  for (const [element, entering] of boundaries(top.element)) {
    if (isSpecialTag(element.tag)) continue;
    if (!entering) names.leave();
    else {
      const { tag, attributes } = names.enterAsRead(element);
      yield [element, [tag, ...attributes].map(({ name }) => name)];
    }
  }
}

function* namesInPython(top: Top): Generator<Named, void, undefined> {
  const qualifier = new Qualifier(top, {});
  const open: { element: Element; opensScope: boolean }[] = [];
  for (const [element, entering] of boundaries(top.element)) {
    if (isSpecialTag(element.tag)) continue;
    if (entering) {
      qualifier.lookups.reach(element, open.at(-1)?.element);
      const { name, attributes, opensScope } = qualifier.qualify(element);
      open.push({ element, opensScope });
      yield [element, [name, ...attributes.map((each) => each.name)]];
    } else if (open.pop()?.opensScope) qualifier.leaveScope();
  }
}

/** The prefixes for one query. It goes through the document only as far as it is asked. */
export class NewPrefixes {
  private readonly known = new Map<Element, string[]>();
  private readonly rest: Iterator<Named, void>;

  constructor(top: Top) {
    const root = documentRootOf(top);
    const whole = root === top.element ? top : topAt(root);
    this.rest =
      (root._origin ?? root._document?.source) ? namesInSource(whole) : namesInPython(whole);
  }

  /** The prefix of the element's tag, or of the attribute with this key. */
  prefixOf(element: Element, key?: string): string {
    try {
      for (let next; !this.known.has(element) && (next = this.rest.next().value);)
        this.known.set(...next);
    } catch {
      // A tree that cannot be written yet can still be searched.
    }
    // The attributes come last, after any declarations.
    const keys = distinctAttributes(element).map(([each]) => each);
    const name = this.known.get(element)?.at(key ? keys.indexOf(key) - keys.length : 0);
    return name === undefined ? 'ns0' : splitPrefixed(name)[0];
  }
}
