import type { Declaration } from '../../base/bindings';
import { flat } from '../../base/characters';
import { declarationName } from '../../base/names';
import { isSpecialTag } from '../../base/node';
import { Walk } from '../../base/walk';
import { cannotWrite } from '../../tree/describe';
import type { Element, TextPart } from '../../tree/element';
import { snippetOf } from '../../tree/whitespace/formatting';
import { textOf } from '../../tree/output/name-rules';
import { expectEntitiesRead } from '../../tree/output/visit';
import type { Top } from '../../tree/top';
import { Qualifier, type QualifierSetup } from '../../tree/output/qualifier';
import type { Escaper } from '../escaper';

/** How plain XML is written. */
export interface XmlSetup extends QualifierSetup {
  shortEmptyElements: boolean;
  emptyTagSpace?: boolean | null;
  /** Leaves out the tail of the top element. */
  skipsTail?: boolean;
}

/** Output comes in pieces of about this size: no string need hold it all, and small ones are cheap. */
const CHUNK_SIZE = 16 * 1024;

/** Names that were qualified and vetted once, as markup. They hold for one scope. */
interface KnownNames {
  tags: Map<string, { open: string; close: string }>;
  /** ` name="`, by the attribute's key. */
  keys: Map<string, string>;
}

const noNames = (): KnownNames => ({ tags: new Map(), keys: new Map() });

/** The declarations and then the attributes of a start tag, each after a space. */
export function spellAttributes(
  declarations: readonly Declaration[],
  attributes: readonly { name: string; value: string }[],
  escaper: Escaper,
): string {
  const declared = declarations.map(([prefix, value]) => ({
    name: declarationName(prefix),
    value,
  }));
  return [...declared, ...attributes]
    .map(({ name, value }) => ` ${escaper.name(name)}=${escaper.quoted(value, name)}`)
    .join('');
}

/** A text that `strip_cdata: false` has read keeps its CDATA sections, until it is changed. */
function spellWithSections(text: string, runs: readonly TextPart[], escaper: Escaper): string {
  if (runs.map((run) => run.text).join('') !== text) return escaper.text(text);
  return runs
    .map((run) => (run.isCdata ? escaper.cdata(run.text) : escaper.text(run.text)))
    .join('');
}

/** Lays out the tags of a tree in Python's spelling. */
class XmlWriter {
  private readonly chunks: string[] = [];
  private pending = '';
  private readonly qualifier: Qualifier;
  /** The note for each open element is its end tag. */
  private readonly walk = new Walk<Element, string>();
  /** For each open element that declares prefixes: its depth, and the names known outside it. */
  private readonly scopes: { depth: number; outer: KnownNames }[] = [];
  private known = noNames();
  private endTag = '';
  private readonly emptyEnd: string;
  /** The start of the top element's tag, which the hoisted declarations will follow. */
  private topName: string | null = null;

  constructor(
    top: Top,
    private readonly escaper: Escaper,
    private readonly setup: XmlSetup,
  ) {
    this.qualifier = new Qualifier(top, setup);
    this.emptyEnd = setup.emptyTagSpace === false ? '/>' : ' />';
  }

  write(top: Element): string[] {
    const { walk } = this;
    let current = top;
    try {
      this.open(top);
      while (walk.depth > 0) {
        const endTag = walk.note;
        const child = walk.nextChild();
        if (child) this.qualifier.lookups.reach(child, walk.parent);
        current = child ?? walk.leave();
        if (child) this.open(child);
        else this.close(current, endTag);
      }
    } catch (error) {
      throw cannotWrite(current, error);
    }
    const declarations = this.qualifier.finish();
    try {
      const head = (this.topName ?? '') + spellAttributes(declarations, [], this.escaper);
      return [head, ...this.chunks, this.pending];
    } catch (error) {
      throw cannotWrite(top, error);
    }
  }

  private open(element: Element): void {
    expectEntitiesRead(element, this.walk.depth > 0 || !this.setup.skipsTail);
    let markup = this.knownStartTag(element);
    if (markup === null) {
      if (isSpecialTag(element.tag)) return this.close(element, this.escaper.special(element));
      markup = this.newStartTag(element);
    }

    const text = element.text === null ? '' : this.spellText(element, 'text');
    if (element._children !== null && element._children.length > 0) {
      this.add(`${markup}>${text}`);
      this.walk.enter(element, this.endTag);
    } else if (text === '' && this.setup.shortEmptyElements) {
      this.close(element, markup + this.emptyEnd);
    } else {
      this.close(element, `${markup}>${text}${this.endTag}`);
    }
  }

  private close(element: Element, markup: string): void {
    const hasTail = element.tail !== null && !(this.walk.depth === 0 && this.setup.skipsTail);
    this.add(hasTail ? markup + this.spellText(element, 'tail') : markup);
    const scope = this.scopes.at(-1);
    if (scope?.depth === this.walk.depth) {
      this.scopes.pop();
      this.qualifier.leaveScope();
      this.known = scope.outer;
    }
  }

  private spellText(element: Element, field: 'text' | 'tail'): string {
    const text = field === 'text' ? element.text : element.tail;
    const sections = element._sections;
    if (sections === null)
      return this.escaper.text(text, field === 'text' ? 'its text' : 'its tail');
    return spellWithSections(textOf(`its ${field}`, text), sections[field], this.escaper);
  }

  private add(markup: string): void {
    this.pending += markup;
    if (this.pending.length < CHUNK_SIZE) return;
    // Reading a character makes V8 join the many small parts now, while they are young.
    this.pending.charCodeAt(0);
    this.chunks.push(this.pending);
    this.pending = '';
  }

  /** The start tag up to its ">", if every name in it has been met before. */
  private knownStartTag(element: Element): string | null {
    const tag = this.known.tags.get(element.tag);
    if (tag === undefined || element._namespaces?.chosen || element._snippet) return null;
    // A preserved element may need declarations for its values.
    if (element._origin) return null;
    let markup = tag.open;
    const attributes = element._attrib;
    for (const key in attributes) {
      const start = this.known.keys.get(key);
      const value: unknown = attributes[key];
      if (start === undefined || typeof value !== 'string') return null;
      markup += `${start}${this.escaper.value(value, key)}"`;
    }
    this.endTag = tag.close;
    return markup;
  }

  private newStartTag(element: Element): string {
    const { escaper } = this;
    const { name, attributes, opensScope } = this.qualifier.qualify(element);
    if (opensScope) {
      this.scopes.push({ depth: this.walk.depth, outer: this.known });
      this.known = noNames();
    }
    const tag = { open: flat('<', escaper.name(name)), close: flat('</', name, '>') };
    // A prefixed tag, or a snippet's, may be in another namespace next time, so it is not remembered.
    if (!/^[^{]*:/.test(element.tag) && !snippetOf(element)) this.known.tags.set(element.tag, tag);
    this.endTag = tag.close;

    let markup = this.topName === null ? '' : tag.open;
    this.topName ??= tag.open;
    for (const { key, name: written, value } of attributes) {
      const start = flat(' ', escaper.name(written), '="');
      // Only keys that cannot declare a prefix, or collide with another, are remembered.
      const isSafe = key.startsWith('{') ? written.includes(':') : !/^xmlns$|:/.test(key);
      if (isSafe) this.known.keys.set(key, start);
      markup += `${start}${escaper.value(value, key)}"`;
    }
    return markup;
  }
}

/** An element as XML, in pieces. */
export function writeXml(top: Top, escaper: Escaper, setup: XmlSetup): string[] {
  return new XmlWriter(top, escaper, setup).write(top.element);
}
