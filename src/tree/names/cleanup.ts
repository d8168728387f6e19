import { readNamespaces, type GivenNamespaces } from '../../base/arguments';
import type { Declaration } from '../../base/bindings';
import { declarationName, splitExpanded, splitPrefixed } from '../../base/names';
import { bind } from '../../base/signature';
import { boundaries, subtree } from '../../base/walk';
import type { Element } from '../element';
import { topOf, type HasRoot, type Top } from '../top';
import { declare, rewriteDeclarations } from './declarations';
import { chosenDeclarations, literalDeclarations, ownDeclarations } from './declared';
import { Lookups } from './lookups';
import { namespacesAt } from './prefixes';
import { type Use, usesInContent, usesOf } from './usage';

/** Options of {@link cleanup_namespaces}. */
export interface CleanupOptions {
  /** Prefixes that stay declared even if nothing uses them. */
  keep_ns_prefixes?: Iterable<string> | null | undefined;
  /** Declarations to put on the top element first, so that names below take these prefixes. */
  top_nsmap?: GivenNamespaces | null | undefined;
}

/** In XML Schema and WSDL, a value such as `type="T"` is a name in the default namespace. */
const SCHEMA_NAMESPACES = [
  'http://www.w3.org/2001/XMLSchema',
  'http://schemas.xmlsoap.org/wsdl/',
  'http://www.w3.org/ns/wsdl',
];

const isExpanded = (tag: unknown): boolean => String(tag).startsWith('{');

/** Whether a script has set the tag of a preserved element to a name without its namespace. */
const isStripped = ({ tag, _origin }: Element): boolean =>
  isExpanded(_origin?.tag) && !/[{:]/.test(tag);

/** Whether a use of the default namespace would do as well without one. */
function isLoose({ tag }: Element, { prefix, isGuess }: Use): boolean {
  if (prefix !== '') return false;
  return isGuess ? !SCHEMA_NAMESPACES.includes(splitExpanded(String(tag))[0]) : !isExpanded(tag);
}

/** The declarations of a subtree, and those among them that something uses. */
class DeclarationUsage {
  /** All declarations, with the element if one is an `xmlns` attribute. */
  readonly found = new Map<Declaration, Element | null>();
  private readonly used = new Set<Declaration>();
  /** A file's default namespace with only loose uses goes, once a script has stripped it from a tag. */
  private readonly looselyUsed = new Set<Declaration>();
  private readonly stripped = new Set<Declaration | undefined>();
  private readonly scripted = new Set<Declaration>();
  private readonly lookups: Lookups;
  /** For each prefix, its declarations that are open, innermost last. */
  private readonly open = new Map<string, Declaration[]>();

  constructor(top: Top) {
    this.lookups = new Lookups(top);
    for (const declaration of [['', ''] as const, ...(top.parent ? namespacesAt(top.parent) : [])])
      this.open.set(declaration[0], [declaration]);
    const opened: Declaration[][] = [];
    for (const [element, entering] of boundaries(top.element)) {
      if (!entering) for (const [prefix] of opened.pop() ?? []) this.open.get(prefix)?.pop();
      if (!entering) continue;
      opened.push(this.enter(element));
      if (isStripped(element)) this.stripped.add(this.open.get('')?.at(-1));
      for (const use of usesOf(element, this.lookups))
        this.use(element, use.prefix, isLoose(element, use) ? this.looselyUsed : this.used);
    }
  }

  isUsed(declaration: Declaration): boolean {
    const isGivenUp = this.stripped.has(declaration) && !this.scripted.has(declaration);
    return this.used.has(declaration) || (this.looselyUsed.has(declaration) && !isGivenUp);
  }

  /** Returns the declarations that change something. One that only repeats an outer one is unused. */
  private enter(element: Element): Declaration[] {
    const own = ownDeclarations(element);
    const literal = literalDeclarations(element);
    for (const declaration of own) this.found.set(declaration, null);
    for (const declaration of literal) this.found.set(declaration, element);
    for (const declaration of [...chosenDeclarations(element), ...literal])
      this.scripted.add(declaration);
    const opened: Declaration[] = [];
    for (const declaration of [...own, ...literal]) {
      const [prefix, uri] = declaration;
      const stack = this.open.get(prefix) ?? [];
      if (stack.at(-1)?.[1] === uri) continue;
      stack.push(declaration);
      this.open.set(prefix, stack);
      opened.push(declaration);
    }
    return opened;
  }

  private use(element: Element, prefix: string, uses: Set<Declaration>): void {
    const around = this.open.get(prefix)?.at(-1);
    if (around) uses.add(around);
    const asRead = element._namespaces?.scope.uriOf(prefix);
    if (asRead === undefined || asRead === around?.[1]) return;
    // The element has moved, and relies on a declaration at its old place.
    for (const scope of element._namespaces?.scope.chain() ?? []) {
      for (const declaration of scope.declarations)
        if (declaration[0] === prefix) uses.add(declaration);
    }
  }
}

/** Writers would declare again the prefixes that names were read with. */
function forgetUndeclaredPrefixes(element: Element): void {
  const info = element._namespaces;
  if (!info) return;
  const isDeclared = (prefix: string): boolean => info.scope.uriOf(prefix) !== undefined;
  const ofKeys = [...(info.keyPrefixes ?? [])];
  const keyPrefixes = new Map(ofKeys.filter(([, prefix]) => isDeclared(prefix)));
  const prefix = info.prefix && !isDeclared(info.prefix) ? null : info.prefix;
  if (prefix !== info.prefix || keyPrefixes.size < ofKeys.length)
    element._namespaces = { ...info, prefix, keyPrefixes };
}

/** Drops the declarations below the top for namespaces that it has, so that their names take its prefixes. */
function takeOverInner(
  top: Element,
  onTop: ReadonlyMap<string, string>,
  kept: ReadonlySet<string>,
): void {
  const lookups = new Lookups();
  const elements = [...subtree(top)];
  // Only names can be given another prefix, and only names that are not spelt with theirs.
  const named = elements.flatMap((element) => [
    ...usesInContent(element, lookups).flatMap(({ prefix, isGuess }) => (isGuess ? [] : [prefix])),
    ...[element.tag, ...element.keys()].flatMap((name) =>
      name[0] === '{' ? [] : splitPrefixed(name)[0] || [],
    ),
  ]);
  const needed = new Set([...kept, ...named]);
  const inner = elements.slice(1).flatMap((element) => ownDeclarations(element));
  const hidden = new Set(
    inner.flatMap(([prefix, uri]) => (onTop.get(prefix) === uri ? [] : [prefix])),
  );
  const offered = new Set([...onTop].flatMap(([prefix, uri]) => (hidden.has(prefix) ? [] : [uri])));
  const isRepeated = (prefix: string): boolean => onTop.has(prefix) && !hidden.has(prefix);
  const dropped = new Set(
    inner.filter(
      ([prefix, uri]) => isRepeated(prefix) || (offered.has(uri) && !needed.has(prefix)),
    ),
  );
  rewriteDeclarations(top, (each) => (dropped.has(each) ? null : each));
  elements.forEach(forgetUndeclaredPrefixes);
}

/**
 * Removes the namespace declarations that nothing uses. A prefix that a value or a text may use,
 * as in `xsi:type="xs:int"` or `mc:Ignorable="w14"`, stays.
 */
export function cleanup_namespaces(tree: Element | HasRoot, options?: CleanupOptions): void;
export function cleanup_namespaces(...args: unknown[]): void {
  const [tree, { keep_ns_prefixes = [], top_nsmap = {} }] = bind<CleanupOptions, [unknown]>(
    'cleanup_namespaces(tree_or_element, [top_nsmap, keep_ns_prefixes])',
    args,
    { keep_ns_prefixes: 'object', top_nsmap: 'object' },
  );
  const whole = topOf('The first argument of cleanup_namespaces', tree);
  const top = whole.element;
  const kept = new Set(keep_ns_prefixes);
  const onTop = readNamespaces('top_nsmap', top_nsmap);
  for (const [prefix, uri] of onTop) declare(top, prefix, uri);
  if (onTop.size > 0) takeOverInner(top, onTop, kept);

  const usage = new DeclarationUsage(whole);
  const { found } = usage;
  const isUnused = (each: Declaration): boolean =>
    found.has(each) && !usage.isUsed(each) && !kept.has(each[0]);
  for (const [declaration, element] of found) {
    if (element && isUnused(declaration)) delete element.attrib[declarationName(declaration[0])];
  }
  rewriteDeclarations(top, (each) => (isUnused(each) ? null : each));
}
