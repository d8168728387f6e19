import { Bindings, type Declaration } from '../../base/bindings';
import {
  declarationFault,
  declarationName,
  declaredPrefix,
  joinPrefixed,
  splitExpanded,
  splitPrefixed,
  XMLNS_NAMESPACE,
} from '../../base/names';
import { cannotWrite } from '../describe';
import type { Element } from '../element';
import { distinctAttributes } from '../names/attribute-names';
import { chosenDeclarations, literalDeclarations } from '../names/declared';
import { Lookups } from '../names/lookups';
import { nameOf, QName } from '../names/qname';
import { registeredPrefixes } from '../names/registry';
import { resolveName } from '../names/resolve';
import { isUnresolved, needsNamespaces } from '../names/unresolved';
import { declarationsForContent } from '../names/usage';
import {
  expectDistinct,
  mayBeCaptured,
  notText,
  splitForWriting,
  undeclaredPrefix,
  writtenUnresolved,
  type WrittenName,
} from './name-rules';
import type { Top } from '../top';
import { snippetOf } from '../whitespace/formatting';

/** An element's names as they are written. The attributes start with its `nsmap`. */
export interface QualifiedTag {
  name: string;
  attributes: (WrittenName & { key: string; value: string })[];
  /** Whether it declared prefixes. If so, call {@link Qualifier.leaveScope} after its end. */
  opensScope: boolean;
}

/** How a {@link Qualifier} starts. */
export interface QualifierSetup {
  defaultNamespace?: string;
  /** Declarations in force around the output. They are used, and not repeated. */
  outer?: Bindings;
  /** HTML has no namespaces, so a name such as `v-on:click` needs no declaration there. */
  isHtml?: boolean;
}

/**
 * Gives names their prefixes as Python does: each namespace gets one, registered or made up, in the
 * order of first use, and all are declared on the top element. A prefix from an `nsmap` is preferred.
 */
export class Qualifier {
  /** What elements declare themselves, through `nsmap` or `xmlns` attributes. */
  private readonly local: Bindings;
  /** The `xmlns` attributes alone. Python does not use them for `{uri}` names, so we do not. */
  private readonly literal = new Bindings();
  private readonly scopes: { setsDefault: boolean }[] = [];
  /** The prefixes that the top element declares itself. It is `null` before that element. */
  private ownOfTop: Set<string> | null = null;
  /** The declarations that are hoisted to the top element: by prefix, and by namespace. */
  private readonly hoisted = new Map<string, string>();
  private readonly hoistedFor = new Map<string, string[]>();
  /** Names whose prefix is not declared so far. Each is an error unless that prefix is hoisted later. */
  private readonly unbound = new Map<string, [name: string, element: Element]>();
  /** The other way round: each of these is an error if its prefix is hoisted. */
  private readonly guests = new Map<string, [name: string, element: Element]>();
  readonly lookups: Lookups;

  constructor(
    top: Top,
    private readonly setup: QualifierSetup,
  ) {
    this.lookups = new Lookups(top, false);
    this.local = setup.outer ?? new Bindings();
    if (!setup.defaultNamespace) return;
    if (isUnresolved(top.element, this.lookups)) throw needsNamespaces('default_namespace');
    this.hoist('', setup.defaultNamespace);
  }

  qualify(element: Element): QualifiedTag {
    const literal = literalDeclarations(element);
    const chosen = this.ownOfTop
      ? chosenDeclarations(element)
      : inheritedChoices(element, this.lookups);
    const forContent = this.setup.isHtml ? [] : declarationsForContent(element, this.lookups);
    const wanted = forContent.length > 0 ? [...new Map([...chosen, ...forContent])] : chosen;
    const literalPrefixes = new Set(literal.map(([prefix]) => prefix));
    const declared = wanted.filter(
      ([p, uri]) => !literalPrefixes.has(p) && this.uriInForce(p) !== uri,
    );
    this.ownOfTop ??= new Set([...declared, ...literal].map(([prefix]) => prefix));
    const opensScope = declared.length + literal.length > 0;
    if (opensScope) this.enterScope(declared, literal);

    const { name } = this.resolve(this.tagOf(element), true, element);
    const attributes = declared.map(([prefix, value]) => {
      const key = declarationName(prefix);
      return { name: key, uri: XMLNS_NAMESPACE, key, value };
    });
    for (const [key, value] of distinctAttributes(element, this.lookups) as [string, unknown][]) {
      const written = this.resolve(key, false, element);
      if (typeof value !== 'string' && !(value instanceof QName))
        throw notText(`its attribute ${key}`, value);
      const isText = typeof value === 'string' || written.uri === XMLNS_NAMESPACE;
      attributes.push({
        name: written.name,
        uri: written.uri,
        key,
        value: isText ? String(value) : this.resolve(value.text, true, element).name,
      });
    }
    if (attributes.length > 1) expectDistinct(attributes);
    return { name, attributes, opensScope };
  }

  leaveScope(): void {
    this.scopes.pop();
    this.local.leave();
    this.literal.leave();
  }

  /** After the last element: what the top one must declare, in Python's order. */
  finish(): Declaration[] {
    for (const [prefix, [name, element]] of this.unbound) {
      if (!this.hoisted.has(prefix)) throw cannotWrite(element, undeclaredPrefix(name));
    }
    for (const [prefix, [name, element]] of this.guests) {
      if (this.hoisted.has(prefix)) throw cannotWrite(element, undeclaredPrefix(name));
    }
    return [...this.hoisted]
      .filter(([prefix]) => !this.ownOfTop?.has(prefix))
      .sort(([a], [b]) => (a < b ? -1 : 1));
  }

  /** A snippet's plain tag joins a default namespace, even one that Python's spelling gives a prefix. */
  private tagOf(element: Element): string {
    const given = nameOf('its tag', element.tag);
    if (!snippetOf(element) || /[{:]/.test(given)) return given;
    const joined = resolveName(element, given, true, this.lookups);
    return splitExpanded(joined)[0] === this.local.uriOf('') ? given : joined;
  }

  private uriInForce(prefix: string): string | undefined {
    const isHoistedDefault = prefix === '' && !this.scopes.at(-1)?.setsDefault;
    return (isHoistedDefault && this.hoisted.get('')) || this.local.uriOf(prefix);
  }

  private enterScope(chosen: Declaration[], literal: Declaration[]): void {
    const all = [...chosen, ...literal];
    const setsDefault = this.scopes.at(-1)?.setsDefault || all.some(([prefix]) => prefix === '');
    this.scopes.push({ setsDefault });
    this.local.enter();
    this.literal.enter();
    for (const [prefix, uri] of all) this.local.declareChecked(prefix, uri);
    for (const [prefix, uri] of literal) this.literal.declare(prefix, uri);
  }

  private resolve(given: string, isTag: boolean, element: Element): WrittenName {
    if (!isTag && declaredPrefix(given) !== null) return { name: given, uri: XMLNS_NAMESPACE };
    if (mayBeCaptured(given, element, this.lookups))
      this.guests.set(splitPrefixed(given)[0], [given, element]);
    const unresolved = writtenUnresolved(given, element, this.lookups);
    if (unresolved) return unresolved;
    const [prefix, rest] = splitPrefixed(given);
    if (prefix === '') return this.resolveExpanded(...splitForWriting(given), isTag);
    const [documentUri] = splitExpanded(resolveName(element, given, isTag, this.lookups));
    const uri = this.local.uriOf(prefix) ?? (this.setup.isHtml ? prefix : undefined);
    if (uri !== undefined && (!documentUri || uri === documentUri || this.setup.isHtml))
      return { name: given, uri };
    if (documentUri) return this.resolveExpanded(documentUri, rest, isTag);
    if (!this.unbound.has(prefix)) this.unbound.set(prefix, [given, element]);
    const registered = [...registeredPrefixes].find(([, each]) => each === prefix)?.[0];
    return { name: given, uri: this.hoisted.get(prefix) ?? registered ?? prefix };
  }

  private resolveExpanded(uri: string, local: string, isTag: boolean): WrittenName {
    if (uri === '') {
      if (!isTag || !this.setup.defaultNamespace) return { name: local, uri };
      throw new TypeError(
        `with default_namespace, ${local} needs a namespace too, as {uri}${local}`,
      );
    }
    const prefix = this.chosenPrefix(uri, isTag) ?? this.hoistedPrefix(uri);
    // As in Python, an attribute in the default namespace is written as a plain one.
    return { name: joinPrefixed(prefix, local), uri: prefix === '' && !isTag ? '' : uri };
  }

  private chosenPrefix(uri: string, isTag: boolean): string | undefined {
    const isChosen = (prefix: string | undefined): boolean =>
      prefix !== undefined &&
      this.local.uriOf(prefix) === uri &&
      (prefix === 'xml' || this.literal.uriOf(prefix) !== uri);
    return [isTag ? '' : undefined, this.local.prefixOf(uri)].find(isChosen);
  }

  private hoistedPrefix(uri: string): string {
    // A hoisted prefix is of no use where an element has given it another meaning.
    const isVisible = (prefix: string): boolean => {
      const here = this.local.uriOf(prefix);
      return (
        here === uri || here === undefined || (here === '' && !this.scopes.at(-1)?.setsDefault)
      );
    };
    const known = this.hoistedFor.get(uri)?.find(isVisible);
    if (known !== undefined) return known;
    const isFree = (prefix: string): boolean => !this.hoisted.has(prefix) && isVisible(prefix);
    const registered = registeredPrefixes.get(uri);
    if (registered !== undefined && isFree(registered)) return this.hoist(registered, uri);
    let number = this.hoisted.size;
    while (!isFree(`ns${number}`)) number++;
    return this.hoist(`ns${number}`, uri);
  }

  private hoist(prefix: string, uri: string): string {
    const fault = declarationFault(prefix, uri);
    if (fault) throw new TypeError(fault);
    this.hoisted.set(prefix, uri);
    this.hoistedFor.set(uri, [...(this.hoistedFor.get(uri) ?? []), prefix]);
    return prefix;
  }
}

/** The top element of the output also declares what its ancestors' `nsmap`s do. */
function inheritedChoices(element: Element, lookups: Lookups): Declaration[] {
  const choices = new Map<string, string>();
  for (const each of lookups.lineage(element)) {
    for (const [prefix, uri] of chosenDeclarations(each))
      if (!choices.has(prefix)) choices.set(prefix, uri);
  }
  return [...choices];
}
