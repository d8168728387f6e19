/** Adds and removes declarations. Scopes never change, so the elements concerned get new ones. */
import { expectString } from '../../base/arguments';
import type { Declaration } from '../../base/bindings';
import { forScripts, withHints } from '../../base/hints';
import { declarationFault, declarationName } from '../../base/names';
import { isSpecialTag } from '../../base/node';
import { subtree } from '../../base/walk';
import { newAttributes } from '../attributes';
import { ancestorsOf } from '../children/links';
import { identify } from '../describe';
import type { Element } from '../element';
import { chosenDeclarations, literalUri, ownDeclarations } from './declared';
import { Lookups } from './lookups';
import { uriOfPrefix } from './prefixes';
import { resolveTag } from './resolve';
import { type NamespaceInfo, Scope } from './scope';
import { isUnresolved } from './unresolved';
import { findUse } from './usage';

/** Gives a declaration's replacement: itself, another, or `null` to drop it. */
export type Rewrite = (declaration: Declaration) => Declaration | null;

/** Rewrites every declaration that the elements of a subtree have or were read under. */
export function rewriteDeclarations(top: Element, rewrite: Rewrite): void {
  const scopes = new Map<Scope | null, Scope | null>([[null, null]]);
  const rewritten = (innermost: Scope): Scope => {
    const chain: Scope[] = [];
    for (let scope: Scope | null = innermost; scope && !scopes.has(scope); scope = scope.outer)
      chain.push(scope);
    for (const scope of chain.reverse()) {
      const outer = scopes.get(scope.outer) ?? null;
      const results = scope.declarations.map(rewrite);
      const isSame =
        outer === scope.outer && results.every((each, index) => each === scope.declarations[index]);
      scopes.set(
        scope,
        isSame
          ? scope
          : new Scope(
              outer,
              results.filter((each) => each !== null),
            ),
      );
    }
    return scopes.get(innermost) as Scope;
  };
  for (const element of subtree(top)) {
    const namespaceInfo = element._namespaces;
    if (namespaceInfo && rewritten(namespaceInfo.scope) !== namespaceInfo.scope)
      element._namespaces = { ...namespaceInfo, scope: rewritten(namespaceInfo.scope) };
  }
}

/** Puts a declaration on an element, in place of any that it has for that prefix. */
export function putDeclaration(
  element: Element,
  prefix: string,
  uri: string,
  isChosen = true,
): void {
  const namespaceInfo = element._namespaces;
  const own = ownDeclarations(element);
  const outer =
    (namespaceInfo?.ownsScope ? namespaceInfo.scope.outer : namespaceInfo?.scope) ?? null;
  const index = own.findIndex(([each]) => each === prefix);
  const declarations =
    own[index]?.[1] === uri ? own : own.toSpliced(index < 0 ? own.length : index, 1, [prefix, uri]);
  const chosen = isChosen ? new Set(namespaceInfo?.chosen).add(prefix) : namespaceInfo?.chosen;
  element._namespaces = {
    prefix: null,
    ...namespaceInfo,
    scope: new Scope(outer, declarations),
    ownsScope: true,
    chosen,
  };
}

function expectUnused(element: Element, prefix: string, action: string): void {
  const use = findUse(element, prefix);
  if (use)
    throw new TypeError(
      `Cannot ${action} ${declarationName(prefix)}: it is used by ${use.user} of ${identify(use.element)}.`,
    );
}

/** lxml's `None` stands for the default namespace. */
const readPrefix = (given: unknown): string =>
  given === null ? '' : expectString('The prefix', given);

const ownUri = (element: Element, prefix: string): string | undefined =>
  literalUri(element, prefix) ?? ownDeclarations(element).find(([each]) => each === prefix)?.[1];

export function declare(element: Element, given: unknown, uri: string): void {
  const prefix = readPrefix(given);
  const own = ownUri(element, prefix);
  const fault = isSpecialTag(element.tag)
    ? 'only an element can have a declaration'
    : declarationFault(prefix, expectString('The namespace', uri));
  const cannot = `Cannot declare ${declarationName(prefix)}`;
  if (fault) throw new TypeError(`${cannot}: ${fault}.`);
  if (own !== undefined && own !== uri) {
    const hint = forScripts(' Use replace_namespace, or undeclare it first.');
    throw withHints(new TypeError(`${cannot}: it is ${own} here.${hint.words}`), hint);
  }
  if (literalUri(element, prefix) !== undefined || prefix === 'xml') return;
  if (isUnresolved(element)) return element.set(declarationName(prefix), uri);

  const inherited = uriOfPrefix(element, prefix);
  if (inherited && inherited !== uri) {
    expectUnused(element, prefix, 'change');
    const hidden = new Set(
      element._namespaces?.scope.chain().flatMap((scope) => scope.declarations),
    );
    rewriteDeclarations(element, (each) => (each[0] === prefix && hidden.has(each) ? null : each));
  }
  putDeclaration(element, prefix, uri);
}

export function undeclare(element: Element, given: unknown): void {
  const prefix = readPrefix(given);
  const uri = ownUri(element, prefix);
  if (uri === undefined) {
    const owner = [...ancestorsOf(element)].find((each) => ownUri(each, prefix) !== undefined);
    const hint = owner ? ` It is on ${identify(owner)}.` : '';
    throw new RangeError(`${identify(element)} has no ${declarationName(prefix)}.${hint}`);
  }
  const outer = element._parent ? uriOfPrefix(element._parent, prefix) : undefined;
  if ((outer ?? '') !== uri) expectUnused(element, prefix, 'remove');
  if (element._attrib) delete element._attrib[declarationName(prefix)];
  const own = new Set(ownDeclarations(element));
  rewriteDeclarations(element, (each) => (each[0] === prefix && own.has(each) ? null : each));
}

/** In a tree without namespaces, the declarations that a snippet brings become attributes. */
export function settleDeclarations(child: Element, parent: Element): void {
  // Finding the tree's mode means a climb, which an ordinary append must not pay for.
  const hasParts = child._list !== null && (child._snippet || parent._namespaces?.isUnresolved);
  const mayBringSome = hasParts || (child._snippet && child._namespaces?.chosen);
  if (!mayBringSome || child._namespaces?.isUnresolved || !isUnresolved(parent)) return;
  for (const element of subtree(child)) {
    const declared = chosenDeclarations(element).map(([prefix, uri]) => [
      declarationName(prefix),
      uri,
    ]);
    if (declared.length === 0 || !element._snippet) continue;
    element._attrib = Object.assign(
      newAttributes(),
      Object.fromEntries(declared) as object,
      element._attrib,
    );
    element._namespaces = {
      ...(element._namespaces as NamespaceInfo),
      ownsScope: false,
      chosen: undefined,
    };
  }
}

/** Has the plain tags of a tree stay in no namespace, where they would join the default around them. */
export function keepOutOfDefaultNamespace(top: Element): void {
  const lookups = new Lookups();
  const isPlain = (element: Element): boolean => !/[{:#]/.test(resolveTag(element, lookups));
  const outermost = [...subtree(top)].filter(
    (each) => isPlain(each) && (each === top || !isPlain(each._parent as Element)),
  );
  for (const element of outermost) putDeclaration(element, '', '');
}
