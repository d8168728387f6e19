import { Bindings, type Declaration } from '../../base/bindings';
import { abbreviate, detached } from '../../base/characters';
import {
  declarationFault,
  declaredPrefix,
  isQName,
  joinExpanded,
  splitPrefixed,
} from '../../base/names';
import { type Attributes, newAttributes } from '../../tree/attributes';
import { EMPTY_SCOPE, type NamespaceInfo, Scope } from '../../tree/names/scope';
import { UNRESOLVED, UNRESOLVED_OPTION } from '../../tree/names/unresolved';
import { duplicateAttribute, invalidName } from '../diagnose';
import type { ExpansionBudget } from '../dtd/expansion-budget';
import { Fault } from '../errors';

/** A name as the document writes it. It is vetted and split once, and resolved once per scope. */
export interface Name {
  readonly written: string;
  readonly prefix: string;
  readonly local: string;
  /** The prefix that it declares, if it is the name of an `xmlns` attribute. */
  readonly declares: string | null;
  uri: string;
  /** The scope that it is resolved for, and its `{uri}local` there. */
  scope: Scope | null;
  expanded: string;
  namespaceInfo: NamespaceInfo | null;
  /** Whether its namespace has other prefixes there. */
  isAmbiguous: boolean;
}

/**
 * How names are read. A `snippet` may use prefixes that it does not declare. With `suggesting`, the
 * error for one names the option that allows it.
 */
export type NameMode = 'resolved' | 'suggesting' | 'snippet' | 'unresolved';

/** Bounds the cache, since a stream may have any number of different names. */
const MOST_NAMES = 10_000;

/** Each `{uri}local` repeats its URI, so a URI longer than this counts against the expansion limit. */
const LONGEST_FREE_URI = 256;

/** https://www.w3.org/TR/xml-names/ for one document. Faults are reported at the start tag. */
export class NamespaceResolver {
  scope = EMPTY_SCOPE;
  /** The attributes' prefixes, which {@link attributes} collects for the tag's `NamespaceInfo`. */
  private keyPrefixes: Map<string, string> | undefined;
  private readonly bindings = new Bindings();
  private readonly tags = new Map<string, Name>();
  private readonly attributeNames = new Map<string, Name>();

  /** @param onFault - Told of a fault, and of what becomes of it if the call returns. */
  constructor(
    private readonly budget: ExpansionBudget,
    private readonly mode: NameMode,
    private readonly onFault: (fault: Fault, outcome: string) => void,
  ) {}

  attributeName(written: string, offset: number): Name {
    return this.attributeNames.get(written) ?? learn(this.attributeNames, written, offset);
  }

  /** Opens a scope with these declarations, and returns those that count. Unresolved names have no scopes. */
  enter(given: Declaration[], offset: number): Declaration[] | null {
    const declarations = given.filter(([prefix, uri]) => {
      const fault = declarationFault(prefix, uri);
      if (fault)
        this.onFault(
          new Fault('invalid-namespace', `Bad declaration: ${fault}`, offset),
          'It was skipped',
        );
      return !fault;
    });
    if (this.mode === 'unresolved') return null;
    this.bindings.enter();
    for (const [prefix, uri] of declarations) this.bindings.declare(prefix, uri);
    this.scope = new Scope(this.scope, declarations);
    return declarations;
  }

  /** Closes the innermost scope. */
  leave(): void {
    this.bindings.leave();
    this.scope = this.scope.outer as Scope;
  }

  tag(written: string, offset: number): Name {
    const name = this.tags.get(written) ?? learn(this.tags, written, offset + 1);
    if (name.scope !== this.scope) this.resolve(name, offset);
    return name;
  }

  /** The first `count` names and values as an object, or `null` if all are declarations. */
  attributes(names: Name[], values: string[], count: number, offset: number): Attributes | null {
    let attributes: Attributes | null = null;
    for (let index = 0; index < count; index++) {
      const name = names[index];
      if (name.declares !== null && !this.isAttribute(name.declares, values[index])) continue;
      attributes ??= newAttributes();
      if (name.prefix !== '') {
        if (name.scope !== this.scope) this.resolve(name, offset);
        if (name.expanded in attributes) {
          this.onFault(duplicateAttribute(name.expanded, offset), 'The first wins');
          continue;
        }
        if (name.isAmbiguous) (this.keyPrefixes ??= new Map()).set(name.expanded, name.prefix);
      }
      attributes[name.expanded] = values[index];
    }
    return attributes;
  }

  /** How the current tag and its attributes were written. */
  namespaceInfoOf(tag: Name, ownsScope: boolean): NamespaceInfo {
    const { keyPrefixes } = this;
    if (keyPrefixes === undefined && !ownsScope) return tag.namespaceInfo as NamespaceInfo;
    this.keyPrefixes = undefined;
    return { prefix: tag.prefix, scope: this.scope, ownsScope, keyPrefixes };
  }

  /** Among unresolved names a declaration is an attribute, unless `recover` has skipped it. */
  private isAttribute(prefix: string, uri: string): boolean {
    return this.mode === 'unresolved' && !declarationFault(prefix, uri);
  }

  private unbound(prefix: string, offset: number): Fault {
    const shown = abbreviate(prefix);
    const cause = `The prefix ${shown} is not declared. Add xmlns:${shown}="…" to the root element`;
    if (this.mode !== 'suggesting') return new Fault('unbound-prefix', cause, offset);
    return new Fault(
      'unbound-prefix',
      `${cause}, or read names as they are spelt with `,
      offset,
      UNRESOLVED_OPTION,
    );
  }

  private resolve(name: Name, offset: number): void {
    if (this.mode === 'unresolved')
      return void Object.assign(name, {
        scope: this.scope,
        expanded: name.written,
        namespaceInfo: UNRESOLVED,
      });
    const { prefix } = name;
    const uri = this.bindings.uriOf(prefix);
    if (uri === undefined) {
      if (this.mode !== 'snippet')
        this.onFault(this.unbound(prefix, offset), 'The name stays as typed');
      Object.assign(name, {
        uri: '',
        scope: null,
        expanded: name.written,
        namespaceInfo: { prefix, scope: this.scope },
        isAmbiguous: false,
      });
      return;
    }
    if (uri !== name.uri) {
      if (uri.length > LONGEST_FREE_URI) this.budget.spend(uri.length, offset);
      name.uri = uri;
      name.expanded = detached(joinExpanded(uri, name.local));
    }
    name.isAmbiguous = this.bindings.hasSeveralPrefixes(uri);
    name.scope = this.scope;
    name.namespaceInfo = { prefix, scope: this.scope };
  }
}

function learn(names: Map<string, Name>, given: string, offset: number): Name {
  if (!isQName(given)) throw invalidName(given, offset);
  if (names.size >= MOST_NAMES) names.clear();
  const written = detached(given);
  const [prefix, local] = splitPrefixed(written);
  const declares = declaredPrefix(written);
  const name = {
    written,
    prefix,
    local,
    declares,
    uri: '',
    scope: null,
    expanded: local,
    namespaceInfo: null,
    isAmbiguous: false,
  };
  names.set(written, name);
  return name;
}
