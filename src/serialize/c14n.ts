import { wrongType } from '../base/arguments';
import { declarationName, XML_SPACE } from '../base/names';
import { readOptions } from '../base/options';
import type { Attributes } from '../tree/attributes';
import { nameOf, type QName } from '../tree/qname';
import { CanonicalPrefixes } from './c14n-prefixes';

/** Options of C14N 2.0, with Python's names. Names of tags and attributes are `{uri}local`. */
export interface C14NOptions {
  /** Keeps comments. */
  with_comments?: boolean | null;
  /** Drops the whitespace around text. */
  strip_text?: boolean | null;
  /** Renames the prefixes to `n0`, `n1` and so on. */
  rewrite_prefixes?: boolean | null;
  /** Tags whose text is a `prefix:name`, so that its prefix counts as used. */
  qname_aware_tags?: Iterable<string | QName> | null;
  /** Attributes whose value is a `prefix:name`. */
  qname_aware_attrs?: Iterable<string | QName> | null;
  /** Attributes to leave out. */
  exclude_attrs?: Iterable<string | QName> | null;
  /** Elements to leave out. */
  exclude_tags?: Iterable<string | QName> | null;
}

/** @internal */
export const C14N_OPTIONS = {
  with_comments: 'boolean',
  strip_text: 'boolean',
  rewrite_prefixes: 'boolean',
  qname_aware_tags: 'object',
  qname_aware_attrs: 'object',
  exclude_attrs: 'object',
  exclude_tags: 'object',
} as const;

// https://www.w3.org/TR/xml-c14n2/ fixes these spellings, which differ from xmldom's.
const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};
const escapeText = (text: string): string => text.replace(/[&<>\r]/g, (each) => ESCAPES[each]);
const escapeValue = (text: string): string => text.replace(/[&<"\t\n\r]/g, (each) => ESCAPES[each]);

const isPrefixedName = (text: string): boolean => /^[\p{L}\p{N}_]+:[\p{L}\p{N}_]+$/u.test(text);
const byCodePoints = (a: string, b: string): number =>
  Buffer.compare(Buffer.from(a), Buffer.from(b));

/** Python's `strip`, whose idea of whitespace is Unicode's. */
function strip(text: string): string {
  const start = text.search(/\P{White_Space}/u);
  let end = text.length;
  while (start >= 0 && /\p{White_Space}/u.test(text[end - 1])) end--;
  return start < 0 ? '' : text.slice(start, end);
}

function namesIn(names: Iterable<string | QName> | undefined): Set<string> {
  return new Set([...(names ?? [])].map((name) => nameOf('A name in the options', name)));
}

/** A parser target that writes Canonical XML 2.0 as it goes, with no tree. */
export class C14NWriterTarget {
  private readonly options: C14NOptions;
  private readonly names: Record<
    'qnameTags' | 'qnameKeys' | 'droppedTags' | 'droppedKeys',
    Set<string>
  >;
  private readonly prefixes: CanonicalPrefixes;
  private readonly open: { name: string; keepsSpace: boolean }[] = [];
  private hasRoot = false;
  private droppedDepth = 0;
  private text = '';
  /** A start tag that waits for its text, which may need a declaration on it. */
  private waiting: [tag: string, attributes: Attributes] | null = null;

  /** @param write - Takes the output, piece by piece. */
  constructor(
    private readonly write: (text: string) => unknown,
    options?: C14NOptions,
  ) {
    if (typeof write !== 'function') throw wrongType('write', 'a function', write);
    const read = (this.options = readOptions<C14NOptions>(
      'C14NWriterTarget',
      options,
      C14N_OPTIONS,
    ));
    this.prefixes = new CanonicalPrefixes(read.rewrite_prefixes ?? false);
    this.names = {
      qnameTags: namesIn(read.qname_aware_tags),
      qnameKeys: namesIn(read.qname_aware_attrs),
      droppedTags: namesIn(read.exclude_tags),
      droppedKeys: namesIn(read.exclude_attrs),
    };
  }

  /** A prefix is declared on the element that starts next. */
  start_ns(prefix: string, uri: string): void {
    if (this.droppedDepth > 0) return;
    this.flush();
    this.prefixes.announce(prefix, uri);
  }

  /** An element opens. */
  start(tag: string, attrs: Attributes): void {
    if (this.droppedDepth > 0 || this.names.droppedTags.has(tag)) {
      if (this.droppedDepth++ === 0) this.prefixes.skip();
      return;
    }
    this.flush();
    this.prefixes.enter(tag);
    if (this.names.qnameTags.has(tag)) this.waiting = [tag, attrs];
    else this.writeStartTag(tag, attrs, null);
  }

  /** An element closes. */
  end(tag: string): void {
    if (this.droppedDepth > 0) return void this.droppedDepth--;
    this.flush();
    const element = this.open.pop();
    if (!element) throw new Error(`There is no open element for end(${tag}) to close.`);
    this.prefixes.leave();
    this.write(`</${element.name}>`);
  }

  /** Text. */
  data(text: string): void {
    if (this.droppedDepth === 0) this.text += text;
  }

  /** A comment. */
  comment(text: string): void {
    if (this.options.with_comments) this.writeAside(`<!--${escapeText(text)}-->`);
  }

  /** A processing instruction. */
  pi(target: string, data: string): void {
    this.writeAside(data ? `<?${target} ${escapeText(data)}?>` : `<?${target}?>`);
  }

  /** Outside the root, a line feed parts a comment or PI from the root's side. */
  private writeAside(markup: string): void {
    if (this.droppedDepth > 0) return;
    this.flush();
    this.write(this.open.length > 0 ? markup : this.hasRoot ? `\n${markup}` : `${markup}\n`);
  }

  private flush(): void {
    const { waiting } = this;
    const isStripped = this.options.strip_text && !this.open.at(-1)?.keepsSpace;
    const text = isStripped ? strip(this.text) : this.text;
    this.text = '';
    this.waiting = null;
    const isName = waiting !== null && isPrefixedName(text);
    if (waiting) this.writeStartTag(...waiting, isName ? text : null);
    if (text !== '' && !isName && this.open.length > 0) this.write(escapeText(text));
  }

  private writeStartTag(tag: string, given: Attributes, nameInText: string | null): void {
    const { prefixes, names } = this;
    const attributes = Object.entries(given)
      .filter(([key]) => !names.droppedKeys.has(key))
      .sort(([a], [b]) => byCodePoints(a, b))
      .map(([key, text]) => {
        const isName = names.qnameKeys.has(key) && isPrefixedName(text);
        return {
          key: { name: key, isKey: true },
          value: { name: isName ? prefixes.expand(text) : text },
          isName,
        };
      });
    const element = { name: tag };
    const content = nameInText === null ? null : { name: prefixes.expand(nameInText) };

    // Names get their prefixes in the order of their namespaces, which decides n0, n1 and so on.
    const uses: { name: string; isKey?: boolean }[] = attributes.flatMap(
      ({ key, value, isName }) => (isName ? [key, value] : [key]),
    );
    const sortKey = ({ name }: { name: string }): string => name.replace('}', '\0');
    for (const use of [element, ...uses, ...(content ? [content] : [])].sort((a, b) =>
      byCodePoints(sortKey(a), sortKey(b)),
    )) {
      use.name = prefixes.qualify(use.name, 'isKey' in use);
    }

    const pairs = prefixes.added
      .map(([prefix, uri]) => [declarationName(prefix), uri])
      .sort(([a], [b]) => byCodePoints(a, b))
      .concat(attributes.map(({ key, value }) => [key.name, value.name]));
    const space = names.droppedKeys.has(XML_SPACE) ? undefined : given[XML_SPACE];
    const keepsSpace = space ? space === 'preserve' : (this.open.at(-1)?.keepsSpace ?? false);
    this.open.push({ name: element.name, keepsSpace });
    this.hasRoot = true;
    const markup = pairs.map(([name, value]) => ` ${name}="${escapeValue(value)}"`).join('');
    this.write(`<${element.name}${markup}>${content?.name ?? ''}`);
  }
}
