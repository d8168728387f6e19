/** Spells the start tag of an element that is new, edited or moved. */
import type { Declaration } from '../../base/bindings';
import { declarationName, declaredPrefix, splitExpanded, splitPrefixed } from '../../base/names';
import type { Element } from '../../tree/element';
import { distinctAttributes } from '../../tree/names/attribute-names';
import { ownDeclarations } from '../../tree/names/declared';
import type { LocalNames } from '../../tree/output/local-names';
import { expectDistinct, type WrittenName } from '../../tree/output/name-rules';
import { nameOf } from '../../tree/names/qname';
import { listAttributes } from '../layout/attribute-list';
import type { KeptAttribute, NewAttribute } from '../layout/attribute-order';
import { withOwnLineEnds, type Site } from '../style/site';
import { movedWithTag } from '../layout/format';
import { reindented } from '../layout/reindent';
import { unreadIn } from '../record/unread';
import type { SourceNode } from '../record/source-node';
import { indentOf } from '../record/line-starts';
import { keyOf, splitStartTag, type AttributeParts, type TagParts } from '../style/tag-parts';
import { readsWithoutDtd, respellValue } from '../spelling/values';

export interface TagSetting {
  names: LocalNames;
  site: Site;
  /** Declarations that a moved element brings for itself and its descendants. */
  outerPrefixes: Iterable<Declaration>;
}

export interface WrittenTag extends TagParts {
  /** Whether its declarations are other than the source's. */
  changesScope: boolean;
}

const localOf = (key: string): string => splitPrefixed(splitExpanded(key)[1])[1];

class StartTagWriter {
  private readonly source: TagParts;
  private readonly tag: string;
  /** The attributes that are still to be written. */
  private readonly remaining: Map<string, unknown>;
  /** Where each key stands in `attrib`. */
  private readonly ranks: ReadonlyMap<string, number>;
  /** The declarations that it has now, if it was read. */
  private readonly own: ReadonlyMap<string, string>;
  private readonly asRead = new Map<string, string>();
  /** The keys that it was not read with, by their local names. */
  private newKeys: Map<string, string> | undefined;
  private readonly written: WrittenName[] = [];
  /** Whether the DTD's defaults and types will apply when the output is read. */
  private readonly dtdApplies: boolean;

  constructor(
    private readonly element: Element,
    private readonly sourceNode: SourceNode | null,
    private readonly setting: TagSetting,
  ) {
    this.source = sourceNode
      ? splitStartTag(withOwnLineEnds(sourceNode.startTag, setting.site))
      : { name: '', attributes: [], space: '' };
    this.tag = nameOf('its tag', element.tag);
    this.remaining = new Map(distinctAttributes(element, setting.names.lookups));
    this.ranks = new Map([...this.remaining.keys()].map((key, rank) => [key, rank]));
    this.own = new Map(sourceNode ? ownDeclarations(element) : []);
    this.dtdApplies = setting.site.keepsDtd && this.tag === sourceNode?.tag;
    const pairs = sourceNode?.attributes ?? [];
    for (let at = 0; at < pairs.length; at += 2) this.asRead.set(pairs[at], pairs[at + 1]);
  }

  spell(): WrittenTag {
    const { names, site, outerPrefixes } = this.setting;
    const declared = this.declareOwn();
    const hasLiteralDeclarations = names.declareScripted();
    for (const [prefix, uri] of outerPrefixes) names.bind(prefix, uri);

    // Names that are as they were choose their prefixes first.
    const isRenamed = this.tag !== this.sourceNode?.tag;
    let name = isRenamed && this.sourceNode ? '' : this.tagName();
    const kept = this.source.attributes.flatMap((parts, index) => this.keptAttribute(parts, index));
    const outerCount = isRenamed && this.sourceNode ? 0 : names.added.length;
    name ||= this.tagName();
    const fresh = this.freshAttributes();
    if (this.written.length > 1) expectDistinct(this.written);

    const asAttribute = ([prefix, uri]: Declaration): NewAttribute => ({
      name: declarationName(prefix),
      value: uri,
      rank: null,
    });
    const declarations = names.added.map(asAttribute);
    const leadingCount = this.sourceNode ? outerCount : declarations.length;
    const changes = {
      source: this.source.attributes,
      kept,
      leading: declarations.slice(0, leadingCount),
      declared: declared.map(asAttribute),
      fresh: [...declarations.slice(leadingCount), ...fresh],
    };
    const attributes = listAttributes(name, changes, site);
    const shift = this.source.attributes.length > 0 ? this.lineShift(site.format?.space) : String;
    return {
      name,
      attributes: attributes.map((each) => ({ ...each, separator: shift(each.separator) })),
      space: this.lineShift()(this.source.space),
      changesScope:
        hasLiteralDeclarations ||
        declarations.length > 0 ||
        this.element._namespaces !== this.sourceNode?.namespaceInfo,
    };
  }

  /** Takes on the element's own declarations, and returns those that a script has added. */
  private declareOwn(): Declaration[] {
    const { sourceNode, source } = this;
    const inTag = new Set(source.attributes.map(({ name }) => declaredPrefix(name)));
    const asRead = new Map(
      sourceNode?.namespaceInfo?.ownsScope ? sourceNode.scope.declarations : [],
    );
    const added: Declaration[] = [];
    for (const [prefix, uri] of this.own) {
      const isFromDtd = !inTag.has(prefix) && asRead.get(prefix) === uri;
      if (!isFromDtd || this.dtdApplies) this.setting.names.declare(prefix, uri);
      if (!isFromDtd && !inTag.has(prefix) && !this.remaining.has(declarationName(prefix)))
        added.push([prefix, uri]);
    }
    return added;
  }

  /** A recovered source may use a prefix that it never declares. Such a name is written as it was. */
  private isUndeclared(name: string): boolean {
    const [prefix] = splitPrefixed(name);
    return (
      prefix !== '' &&
      !this.sourceNode?.namespaceInfo?.isUnresolved &&
      declaredPrefix(name) === null &&
      this.setting.names.bindings.uriOf(prefix) === undefined
    );
  }

  /** Whether a script has removed the declaration that a name was read with, as `top_nsmap` does. */
  private hasGivenUp(prefix: string, uri: string): boolean {
    const now = this.element._namespaces;
    return uri !== '' && now !== this.sourceNode?.namespaceInfo && now?.scope.uriOf(prefix) !== uri;
  }

  private tagName(): string {
    const { names, site } = this.setting;
    if (this.tag === this.sourceNode?.tag && this.isUndeclared(this.tag)) return this.tag;
    const [prefix] = splitPrefixed(this.source.name);
    const [uri] = splitExpanded(this.tag);
    const keepsPrefix =
      this.sourceNode &&
      ((this.tag === this.sourceNode.tag && !this.hasGivenUp(prefix, uri)) ||
        names.bindings.uriOf(prefix) === uri);
    return site.escaper.name(names.tag(keepsPrefix ? prefix : undefined).name);
  }

  /** The key that an attribute of the source has now. It may be spelt otherwise, or have changed its namespace. */
  private currentKey(old: string): string | undefined {
    if (this.remaining.has(old)) return old;
    this.newKeys ??= new Map(
      [...this.remaining.keys()]
        .filter((key) => !this.asRead.has(key) && declaredPrefix(key) === null)
        .map((key) => [localOf(key), key]),
    );
    const key = this.newKeys.get(localOf(old));
    return key !== undefined && this.remaining.has(key) ? key : undefined;
  }

  private keptAttribute(parts: AttributeParts, sourceIndex: number): KeptAttribute[] {
    const { names, site } = this.setting;
    const sourceNode = this.sourceNode as SourceNode;
    const old = keyOf(parts.name, sourceNode);
    const declared = declaredPrefix(old);
    const asRead =
      this.asRead.get(old) ?? (declared === null ? undefined : sourceNode.scope.uriOf(declared));
    const key = declared === null ? this.currentKey(old) : old;
    if (key === undefined) return [];
    const given = this.remaining.has(key)
      ? this.remaining.get(key)
      : this.own.get(declared as string);
    if (declared !== null && given === undefined) return [];
    this.remaining.delete(key);

    const [prefix] = splitPrefixed(parts.name);
    const [uri] = splitExpanded(key);
    const keepsPrefix =
      (key === old && !this.hasGivenUp(prefix, uri)) || names.bindings.uriOf(prefix) === uri;
    const written =
      key === old && this.isUndeclared(key)
        ? { name: key, uri: prefix }
        : names.name(key, false, keepsPrefix ? prefix : undefined);
    this.written.push(written);
    const value = names.value(key, given);
    const isSame =
      value === asRead && (this.dtdApplies || readsWithoutDtd(parts.quoted, value, site));
    const quoted = isSame
      ? parts.quoted
      : respellValue(value, key, { quoted: parts.quoted, asRead }, site);
    const name = site.escaper.name(written.name);
    const rank = declared === null ? (this.ranks.get(key) as number) : null;
    const isRenamed = key !== old && name !== parts.name;
    return [{ parts: { ...parts, name, quoted }, sourceIndex, rank, isRenamed }];
  }

  private freshAttributes(): NewAttribute[] {
    const { names } = this.setting;
    return [...this.remaining].flatMap(([key, value]): NewAttribute[] => {
      // What is left of the values that were read are the DTD's defaults.
      if (this.dtdApplies && this.asRead.has(key) && this.asRead.get(key) === value) {
        // The default will come back, and its prefix must mean what it did.
        for (const prefix of this.sourceNode?.scope.prefixesOf(splitExpanded(key)[0]) ?? []) {
          if (prefix !== '') names.bind(prefix, this.sourceNode?.scope.uriOf(prefix) as string);
        }
        return [];
      }
      const written = names.name(key, false);
      this.written.push(written);
      const rank = this.ranks.get(key) as number;
      const inherited = this.withUnreadReferences(value);
      return [{ name: written.name, value: names.value(key, value), inherited, rank }];
    });
  }

  /** The source's spelling of this very value in the tag, if that has references that were not read. */
  private withUnreadReferences(value: unknown): string | undefined {
    const { sourceNode } = this;
    if (!sourceNode || sourceNode.document.unread.size === 0) return undefined;
    return this.source.attributes.find(
      ({ name, quoted }) =>
        this.asRead.get(keyOf(name, sourceNode) ?? '') === value &&
        unreadIn(quoted, sourceNode.document).length > 0,
    )?.quoted;
  }

  /** Indents the lines of a moved or indented start tag for where it now stands. */
  private lineShift(fallback = ''): (space: string) => string {
    const { sourceNode } = this;
    const { line, isMoved, isIndented } = this.setting.site;
    if (isIndented && sourceNode && line !== null)
      return (space) => movedWithTag(space, sourceNode, line, fallback);
    const oldLine = isMoved && sourceNode ? sourceNode.line : null;
    if (oldLine === null || line === null) return String;
    return (space) => reindented(space, indentOf(oldLine), indentOf(line));
  }
}

export function spellStartTag(
  element: Element,
  sourceNode: SourceNode | null,
  setting: TagSetting,
): WrittenTag {
  return new StartTagWriter(element, sourceNode, setting).spell();
}
