import { expectString } from '../../base/arguments';
import type { Declaration } from '../../base/bindings';
import { declarationFault, declarationName, joinExpanded, splitExpanded } from '../../base/names';
import { isSpecialTag } from '../../base/node';
import { bind } from '../../base/signature';
import { subtree } from '../../base/walk';
import { putAttribute, storedItems, storedKeys } from '../attributes';
import { identify } from '../describe';
import type { Element } from '../element';
import { elementOf, type HasRoot } from '../top';
import { putDeclaration, rewriteDeclarations } from './declarations';
import { literalDeclarations, ownDeclarations } from './declared';
import { Lookups } from './lookups';
import { QName } from './qname';
import { namespacesAt } from './prefixes';
import { resolveName, resolveTag } from './resolve';
import { isUnresolved, needsNamespaces } from './unresolved';
import { usesInContent, usesOf } from './usage';

/** The names that an element must have after the move. Its keys are those that it has before. */
interface Plan {
  element: Element;
  tag: string;
  keys: Map<string, string>;
}

class Move {
  constructor(
    private readonly top: Element,
    private readonly from: string,
    private readonly to: string,
  ) {}

  run(): void {
    const lookups = new Lookups();
    const elements = [...subtree(this.top)].filter(({ tag }) => !isSpecialTag(tag));
    const plans = elements.map((element) => this.plan(element, lookups));
    this.moveDeclarations(elements, lookups);
    const after = new Lookups();
    for (const plan of plans) {
      this.renameTag(plan, after);
      this.renameAttributes(plan, after);
    }
  }

  private moved(expanded: string): string {
    const [uri, local] = splitExpanded(expanded);
    return uri === this.from && !local.includes(':') ? joinExpanded(this.to, local) : expanded;
  }

  private plan(element: Element, lookups: Lookups): Plan {
    const keys = new Map<string, string>();
    const sources = new Map<string, string>();
    for (const key of storedKeys(element)) {
      const name = resolveName(element, key, false, lookups);
      // A plain attribute belongs to its element, and needs no namespace.
      const target = this.from === '' ? name : this.moved(name);
      const rival = sources.get(target) ?? name;
      if (rival !== name) {
        throw new TypeError(
          `Cannot replace the namespace: ${identify(element)} has both ${rival} and ${name}.`,
        );
      }
      sources.set(target, name);
      keys.set(key, target);
    }
    return { element, tag: this.moved(resolveTag(element, lookups)), keys };
  }

  private moveDeclarations(elements: Element[], lookups: Lookups): void {
    const { top, from, to } = this;
    const usedBy = (usesIn: typeof usesOf): Set<string> =>
      new Set(elements.flatMap((element) => usesIn(element, lookups).map(({ prefix }) => prefix)));
    // No prefix can stand for no namespace, so one that a value uses stays as it is.
    const staying = to === '' ? usedBy(usesInContent) : new Set<string>();
    staying.delete('');
    const moves = ([prefix, uri]: Declaration): boolean => uri === from && !staying.has(prefix);
    const borrowed = to === '' ? [] : this.borrowedPrefixes(usedBy(usesOf));

    for (const element of elements) {
      for (const [prefix] of literalDeclarations(element).filter(moves)) {
        if (to === '') delete element.attrib[declarationName(prefix)];
        else element.attrib[declarationName(prefix)] = to;
      }
    }
    rewriteDeclarations(top, (each) => (!moves(each) ? each : to === '' ? null : [each[0], to]));
    for (const prefix of borrowed) putDeclaration(top, prefix, to);
  }

  /** The prefixes for the old namespace that the subtree uses, and its top does not declare. */
  private borrowedPrefixes(used: ReadonlySet<string>): string[] {
    const { top } = this;
    const own = new Map([...ownDeclarations(top), ...literalDeclarations(top)]);
    const visible = new Map([['', ''], ...namespacesAt(top)]);
    return [...visible.keys()].filter(
      (prefix) => visible.get(prefix) === this.from && used.has(prefix) && !own.has(prefix),
    );
  }

  /** A name that the script gave with a prefix, or without, follows its declaration if it can. */
  private renameTag({ element, tag }: Plan, lookups: Lookups): void {
    if (resolveTag(element, lookups) === tag) return;
    element.tag = tag;
    if (resolveTag(element, lookups) === tag) return;
    delete element._attrib?.xmlns;
    putDeclaration(element, '', '');
  }

  private renameAttributes({ element, keys }: Plan, lookups: Lookups): void {
    const before: [string, unknown][] = storedItems(element);
    const after = before.map(([key, value]): [string, unknown] => {
      const name = keys.get(key) ?? key;
      const isQName = value instanceof QName && this.moved(value.text) !== value.text;
      return [
        resolveName(element, key, false, lookups) === name ? key : name,
        isQName ? QName(this.moved(value.text)) : value,
      ];
    });
    if (
      after.every(([key, value], index) => key === before[index][0] && value === before[index][1])
    )
      return;
    // In place and in order, since a script may hold the object.
    for (const [key] of before) delete element.attrib[key];
    for (const [key, value] of after) putAttribute(element.attrib, key, value);
  }
}

/**
 * Moves the elements and attributes of a tree from one namespace to another. `''` is no namespace.
 * In a preserved file only the declarations change. If two attributes would clash, it throws and
 * changes nothing.
 */
export function replace_namespace(tree: Element | HasRoot, from: string, to: string): void {
  [tree, from, to] = bind('replace_namespace(tree, from, to)', arguments);
  const top = elementOf('The first argument of replace_namespace', tree);
  for (const uri of [
    expectString('The old namespace', from),
    expectString('The new namespace', to),
  ]) {
    const fault = declarationFault('', uri);
    if (fault) throw new TypeError(`Cannot replace the namespace: ${fault}.`);
  }
  if (from === '' && isUnresolved(top)) throw needsNamespaces('Moving names out of no namespace');
  if (from !== to) new Move(top, from, to).run();
}
