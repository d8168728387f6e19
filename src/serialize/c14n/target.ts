import { wrongType } from '../../base/arguments';
import type { Declaration } from '../../base/bindings';
import { trimSpace } from '../../base/characters';
import {
  isQName,
  joinPrefixed,
  NCNAME,
  splitExpanded,
  splitPrefixed,
  XML_SPACE,
} from '../../base/names';
import { optionsOf } from '../../base/options';
import { bind } from '../../base/signature';
import type { Attributes } from '../../tree/attributes';
import { nameOf, type QName } from '../../tree/names/qname';
import type { NamespaceInfo } from '../../tree/names/scope';
import { canonicalComment, canonicalInstruction, canonicalStartTag, canonicalText } from './markup';
import { CanonicalPrefixes } from './prefixes';

/** Options of C14N 2.0, with Python's names. Names of tags and attributes are `{uri}local`. */
export interface C14NOptions {
  /** Keeps comments. */
  with_comments?: boolean | null | undefined;
  /** Drops the whitespace around text. */
  strip_text?: boolean | null | undefined;
  /** Renames the prefixes to `n0`, `n1` and so on. */
  rewrite_prefixes?: boolean | null | undefined;
  /** Tags whose text is a `prefix:name`, so that its prefix counts as used. */
  qname_aware_tags?: Iterable<string | QName> | null | undefined;
  /** Attributes whose value is a `prefix:name`. */
  qname_aware_attrs?: Iterable<string | QName> | null | undefined;
  /** Tags whose text is an XPath expression, so that its prefixes count as used. Python lacks this. */
  xpath_aware_tags?: Iterable<string | QName> | null | undefined;
  /** Attributes to leave out. */
  exclude_attrs?: Iterable<string | QName> | null | undefined;
  /** Elements to leave out. */
  exclude_tags?: Iterable<string | QName> | null | undefined;
}

/** @internal */
export const C14N_OPTIONS = optionsOf('canonicalize', {
  with_comments: 'boolean',
  strip_text: 'boolean',
  rewrite_prefixes: 'boolean',
  qname_aware_tags: 'object',
  qname_aware_attrs: 'object',
  xpath_aware_tags: 'object',
  exclude_attrs: 'object',
  exclude_tags: 'object',
});

/** A string in an XPath expression, which is passed over, or a prefix. */
const XPATH_PREFIX = new RegExp(`"[^"]*"|'[^']*'|(${NCNAME})(:(?!:))?`, 'gu');

/** A text in parts: what is written as it is, and the prefixes in it. */
type Content = (string | { prefix: string })[];

function asQName(text: string): Content {
  const name = trimSpace(text);
  if (!isQName(name)) return [text];
  const [prefix, local] = splitPrefixed(name);
  const start = text.indexOf(name);
  return [text.slice(0, start), { prefix }, local + text.slice(start + name.length)];
}

function asXPath(text: string): Content {
  const parts: Content = [];
  let from = 0;
  for (const { 0: found, 1: prefix, 2: colon, index } of text.matchAll(XPATH_PREFIX)) {
    if (!colon) continue;
    parts.push(text.slice(from, index), { prefix });
    from = index + found.length;
  }
  return [...parts, text.slice(from)];
}

function namesIn(names: Iterable<string | QName> | null | undefined): Set<string> {
  return new Set([...(names ?? [])].map((name) => nameOf('A name in the options', name)));
}

interface StartTag {
  tag: string;
  attributes: Attributes;
  namespaceInfo: NamespaceInfo | null;
}

/** A parser target that writes Canonical XML 2.0 as it goes, with no tree. */
export class C14NWriterTarget {
  /** @internal How the next start tag was written, if a parser has read it. */
  _namespaces: NamespaceInfo | null = null;
  private readonly write: (text: string) => unknown;
  private readonly options: C14NOptions;
  private readonly names: Record<
    'qnameTags' | 'xpathTags' | 'qnameKeys' | 'droppedTags' | 'droppedKeys',
    Set<string>
  >;
  private readonly prefixes: CanonicalPrefixes;
  private readonly open: { name: string; keepsSpace: boolean }[] = [];
  private hasRoot = false;
  private droppedDepth = 0;
  private text = '';
  /** A start tag that waits for its text, which may need a declaration on it. */
  private waiting: StartTag | null = null;

  /** @param write - Takes the output, piece by piece. */
  constructor(write: (text: string) => unknown, options?: C14NOptions) {
    [write, options] = bind<C14NOptions, [typeof write]>(
      'C14NWriterTarget(write, [])',
      arguments,
      C14N_OPTIONS,
    );
    this.write = write;
    if (typeof write !== 'function') throw wrongType('write', 'a function', write);
    this.options = options;
    this.prefixes = new CanonicalPrefixes(options.rewrite_prefixes ?? false);
    this.names = {
      qnameTags: namesIn(options.qname_aware_tags),
      xpathTags: namesIn(options.xpath_aware_tags),
      qnameKeys: namesIn(options.qname_aware_attrs),
      droppedTags: namesIn(options.exclude_tags),
      droppedKeys: namesIn(options.exclude_attrs),
    };
  }

  /** A prefix is declared on the element that starts next. */
  start_ns(prefix: string, uri: string): void {
    if (arguments.length > 2 || typeof prefix !== 'string')
      [prefix, uri] = bind('start_ns(prefix, uri)', arguments);
    if (this.droppedDepth > 0) return;
    this.flush();
    this.prefixes.announce(prefix, uri);
  }

  /** An element opens. */
  start(tag: string, attrs: Attributes): void {
    if (arguments.length > 2 || typeof tag !== 'string')
      [tag, attrs] = bind('start(tag, attrs)', arguments);
    const start = { tag, attributes: attrs, namespaceInfo: this._namespaces };
    this._namespaces = null;
    if (this.droppedDepth > 0 || this.names.droppedTags.has(tag)) {
      if (this.droppedDepth++ === 0) this.prefixes.skip();
      return;
    }
    this.flush();
    this.prefixes.enter();
    const space = this.names.droppedKeys.has(XML_SPACE) ? undefined : attrs[XML_SPACE];
    const keepsSpace = space ? space === 'preserve' : (this.open.at(-1)?.keepsSpace ?? false);
    this.open.push({ name: '', keepsSpace });
    this.hasRoot = true;
    if (this.names.qnameTags.has(tag) || this.names.xpathTags.has(tag)) this.waiting = start;
    else this.writeStartTag(start, []);
  }

  /** An element closes. */
  end(tag: string): void {
    if (arguments.length > 1 || typeof tag !== 'string') [tag] = bind('end(tag)', arguments);
    if (this.droppedDepth > 0) return void this.droppedDepth--;
    this.flush();
    const element = this.open.pop();
    if (!element) throw new Error(`There is no open element for end(${tag}) to close.`);
    this.prefixes.leave();
    this.write(`</${element.name}>`);
  }

  /** Text. */
  data(text: string): void {
    if (arguments.length > 1 || typeof text !== 'string') [text] = bind('data(data)', arguments);
    if (this.droppedDepth === 0) this.text += text;
  }

  /** A comment. */
  comment(text: string): void {
    if (arguments.length > 1 || typeof text !== 'string') [text] = bind('comment(text)', arguments);
    if (this.options.with_comments) this.writeAside(canonicalComment(text));
  }

  /** A processing instruction. */
  pi(target: string, data: string): void {
    if (arguments.length > 2 || typeof target !== 'string')
      [target, data] = bind('pi(target, data)', arguments);
    this.writeAside(canonicalInstruction(target, data));
  }

  /** A comment or PI before the root is followed by a line feed. One after it is preceded by one. */
  private writeAside(markup: string): void {
    if (this.droppedDepth > 0) return;
    this.flush();
    this.write(this.open.length > 0 ? markup : this.hasRoot ? `\n${markup}` : `${markup}\n`);
  }

  private flush(): void {
    const { waiting } = this;
    const isStripped = this.options.strip_text && !this.open.at(-1)?.keepsSpace;
    const text = isStripped ? trimSpace(this.text) : this.text;
    this.text = '';
    this.waiting = null;
    if (waiting)
      this.writeStartTag(
        waiting,
        this.names.xpathTags.has(waiting.tag) ? asXPath(text) : asQName(text),
      );
    else if (text !== '' && this.open.length > 0) this.write(canonicalText(text));
  }

  private writeStartTag(
    { tag, attributes: given, namespaceInfo }: StartTag,
    content: Content,
  ): void {
    const { prefixes, names } = this;
    const used: Declaration[] = [];
    const name = this.noteName(tag, namespaceInfo?.prefix, true, used);
    const attributes = Object.entries(given)
      .filter(([key]) => !names.droppedKeys.has(key))
      .map(([key, text]) => ({
        uri: splitExpanded(key)[0],
        name: this.noteName(key, namespaceInfo?.keyPrefixes?.get(key), false, used),
        value: this.noteText(names.qnameKeys.has(key) ? asQName(text) : [text], used),
      }));
    const text = this.noteText(content, used);

    const declarations = prefixes.declareUsed(used);
    const element = this.open[this.open.length - 1];
    element.name = name();
    const written = attributes.map((each) => ({
      uri: each.uri,
      name: each.name(),
      value: each.value(),
    }));
    this.write(canonicalStartTag(element.name, declarations, written) + canonicalText(text()));
  }

  /** Notes the prefix that a name uses. The result spells the name, once all such are declared. */
  private noteName(
    expanded: string,
    asRead: string | null | undefined,
    isTag: boolean,
    used: Declaration[],
  ): () => string {
    const [uri, local] = splitExpanded(expanded);
    if (uri === '' && !isTag) return () => local;
    const prefix = asRead ?? this.prefixes.prefixOf(uri, isTag);
    used.push([prefix, uri]);
    return () => joinPrefixed(this.prefixes.written(prefix, uri), local);
  }

  /** The same for a text with prefixes in it. */
  private noteText(content: Content, used: Declaration[]): () => string {
    const parts = content.map((part, index) => {
      if (typeof part === 'string') return () => part;
      const uri = this.prefixes.uriOf(part.prefix);
      if (uri === undefined) {
        const local = /^[^\s/[]*/.exec(content[index + 1] as string)?.[0];
        throw new RangeError(`The prefix of the QName "${part.prefix}:${local}" is not declared.`);
      }
      // Rewritten output has no default namespace, so a name in none needs nothing there.
      if (uri === '' && this.options.rewrite_prefixes) return () => '';
      used.push([part.prefix, uri]);
      return () => joinPrefixed(this.prefixes.written(part.prefix, uri), '');
    });
    return () => parts.map((spell) => spell()).join('');
  }
}
