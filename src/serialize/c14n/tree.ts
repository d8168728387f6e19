/** Canonical XML 1.0 and its exclusive form: https://www.w3.org/TR/xml-c14n and /xml-exc-c14n */

import { expectString } from '../../base/arguments';
import { Bindings, type Declaration } from '../../base/bindings';
import { splitPrefixed, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../base/names';
import { CDATA_TAG, COMMENT_TAG, splitInstruction } from '../../base/node';
import { UTF8 } from '../../encoding/charset';
import { withAsides } from '../../tree/document-record';
import type { Element } from '../../tree/element';
import { distinctAttributes } from '../../tree/names/attribute-names';
import { literalDeclarations } from '../../tree/names/declared';
import { LocalNames } from '../../tree/output/local-names';
import { Lookups } from '../../tree/names/lookups';
import type { WrittenAttribute, WrittenName } from '../../tree/output/name-rules';
import { nameParts } from '../../tree/names/resolve';
import { visit } from '../../tree/output/visit';
import type { Top } from '../../tree/top';
import { canonicalInstruction, canonicalStartTag, canonicalText } from './markup';
import type { Rendering, WriteSettings } from '../options';
import { Escaper } from '../escaper';

/** The `xml:` attributes of the ancestors, which a part of a document takes on. */
function inheritedAttributes(
  top: Element,
  own: readonly WrittenAttribute[],
  lookups: Lookups,
): WrittenAttribute[] {
  const names = new Set(own.map(({ name }) => name));
  const inherited: WrittenAttribute[] = [];
  for (const ancestor of [...lookups.lineage(top)].slice(1)) {
    for (const [key, value] of distinctAttributes(ancestor)) {
      const { uri, local } = nameParts(ancestor, key);
      if (uri !== XML_NAMESPACE || names.has(`xml:${local}`)) continue;
      names.add(`xml:${local}`);
      inherited.push({ uri, name: `xml:${local}`, value });
    }
  }
  return inherited;
}

class CanonicalWriter {
  private readonly escaper: Escaper;
  private readonly names: LocalNames;
  /** What the output has declared, which in the exclusive form is less than the document has. */
  private readonly declared = new Bindings();
  private readonly open: string[] = [];
  private readonly listed: string[];

  constructor(
    top: Top,
    private readonly settings: WriteSettings,
  ) {
    this.names = new LocalNames(new Lookups(top).resolving);
    this.escaper = new Escaper(null, settings.errors);
    this.listed = [...(settings.inclusive_ns_prefixes ?? [])].map((prefix) =>
      expectString('A prefix', prefix) === '#default' ? '' : prefix,
    );
  }

  write(top: Element): string {
    let markup = '';
    visit(top, {
      start: (element) => (markup += this.startTag(element) + this.text('its text', element.text)),
      end: () => (markup += this.endTag()),
      special: (node) => (markup += this.special(node)),
      tail: (node) => (markup += this.text('its tail', node.tail)),
    });
    return markup;
  }

  private text(what: string, text: unknown): string {
    return canonicalText(this.escaper.allowed(what, text ?? ''));
  }

  private special(node: Element): string {
    if (node.tag === CDATA_TAG) return this.text('its text', node.text);
    const markup = this.escaper.special(node);
    if (node.tag === COMMENT_TAG) return this.settings.with_comments === false ? '' : markup;
    const [target, data] = splitInstruction(markup.slice('<?'.length, -'?>'.length));
    return canonicalInstruction(target, data.replace(/^[ \t\r\n]+/, ''));
  }

  private startTag(element: Element): string {
    const { names, escaper, open } = this;
    const isTop = open.length === 0;
    const { tag, attributes: all } = names.enterAsRead(element);
    const own = all.filter(({ uri }) => uri !== XMLNS_NAMESPACE);
    const inherited =
      isTop && !this.settings.exclusive ? inheritedAttributes(element, own, names.lookups) : [];
    const attributes = [...own, ...inherited].map(({ uri, name, value }) => ({
      uri,
      name: escaper.name(name),
      value: escaper.allowed(`its attribute ${name}`, value),
    }));
    open.push(escaper.name(tag.name));
    this.declared.enter();
    return canonicalStartTag(
      tag.name,
      this.declare(this.prefixesDue(element, tag, own)),
      attributes,
    );
  }

  private prefixesDue(
    element: Element,
    tag: WrittenName,
    attributes: readonly WrittenName[],
  ): string[] {
    if (!this.settings.exclusive)
      return [...this.names.added, ...literalDeclarations(element)].map(([prefix]) => prefix);
    const used = [tag, ...attributes.filter(({ uri }) => uri !== '')];
    return [...used.map(({ name }) => splitPrefixed(name)[0]), ...this.listed];
  }

  /** The declarations for those of the prefixes that the output does not have yet. */
  private declare(prefixes: readonly string[]): Declaration[] {
    const declarations: Declaration[] = [];
    for (const prefix of prefixes) {
      const uri = this.names.bindings.uriOf(prefix);
      if (uri === undefined || uri === this.declared.uriOf(prefix)) continue;
      this.declared.declare(prefix, uri);
      declarations.push([prefix, uri]);
    }
    return declarations;
  }

  private endTag(): string {
    this.declared.leave();
    this.names.leave();
    return `</${this.open.pop()}>`;
  }
}

/** An element in the context of its document. Of a tree, what stands around the root is written too. */
export function renderCanonical(top: Top, settings: WriteSettings): Rendering {
  const writer = new CanonicalWriter(top, settings);
  const text = withAsides(top.element, top.record)
    .map((node) => writer.write(node))
    .filter((markup) => markup !== '')
    .join('\n');
  return { chunks: [text], toBytes: () => [UTF8.encode(text)] };
}
