import { declarationName } from '../../base/names';
import { CDATA_TAG, COMMENT_TAG } from '../../base/node';
import { textPieces } from '../../base/walk';
import { cannotWrite } from '../../tree/describe';
import type { Element } from '../../tree/element';
import { textOf } from '../../tree/output/name-rules';
import { visit, type Visitor } from '../../tree/output/visit';
import type { Top } from '../../tree/top';
import { Qualifier } from '../../tree/output/qualifier';
import type { Escaper } from '../escaper';
import type { XmlSetup } from './xml';

/** The elements that have no end tag in HTML, as Python lists them. */
const VOID = new Set(
  'area base basefont br col embed frame hr img input isindex link meta param source track wbr'.split(
    ' ',
  ),
);
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function encodable(what: string, given: unknown, escaper: Escaper): string {
  const text = textOf(what, given);
  if (escaper.isLenient) return escaper.allowed(what, text);
  if (/\p{Surrogate}/u.test(text))
    throw new TypeError(
      `${what} has half a surrogate pair. Pass { errors: 'replace' } to write it anyway`,
    );
  return text;
}

/** HTML's rules are not XML's, so xmldom's strict serializer cannot spell it. */
class HtmlEscaper {
  constructor(private readonly escaper: Escaper) {}

  text(what: string, text: unknown, special = /[&<>]/g): string {
    return this.escaper.referenced(
      encodable(what, text, this.escaper).replace(special, (each) => ESCAPES[each]),
    );
  }

  name(name: string): string {
    if (/^$|^[!?]|[\s"'<>/=\p{Cc}]/u.test(name))
      throw new TypeError(`"${name}" is not a valid name`);
    return this.escaper.unreferenced(name, 'a name');
  }

  attribute(name: string, value: string): string {
    return ` ${this.name(name)}="${this.text(`its attribute ${name}`, value, /[&>"]/g)}"`;
  }

  /** The text of a script or a style is written as it is, so it must not end the element. */
  content(tag: string, text: unknown): string {
    if (tag !== 'script' && tag !== 'style') return this.text('its text', text);
    const raw = encodable('its text', text, this.escaper);
    if (raw.toLowerCase().includes(`</${tag}`)) throw new TypeError(`its text contains "</${tag}"`);
    return this.escaper.referenced(raw);
  }

  special({ tag, text }: Element): string {
    const escaped = this.text('its text', text);
    if (tag === CDATA_TAG) return escaped;
    return tag === COMMENT_TAG ? `<!--${escaped}-->` : `<?${escaped}?>`;
  }
}

/** An element and its tail as HTML, in pieces. */
export function writeHtml(
  top: Top,
  escaper: Escaper,
  { defaultNamespace, skipsTail }: XmlSetup,
): string[] {
  const html = new HtmlEscaper(escaper);
  const qualifier = new Qualifier(top, { defaultNamespace, isHtml: true });
  const open: { element: Element; name: string; opensScope: boolean }[] = [];
  let head = '';
  let body = '';
  const visitor: Visitor = {
    start(element) {
      qualifier.lookups.reach(element, open.at(-1)?.element);
      const { name, attributes, opensScope } = qualifier.qualify(element);
      if (open.push({ element, name, opensScope }) === 1) head = `<${html.name(name)}`;
      else body += `<${html.name(name)}`;
      for (const attribute of attributes) body += html.attribute(attribute.name, attribute.value);
      body += `>${html.content(name.toLowerCase(), element.text)}`;
    },
    end() {
      const { name, opensScope } = open.pop() as (typeof open)[0];
      if (!VOID.has(name.toLowerCase())) body += `</${name}>`;
      if (opensScope) qualifier.leaveScope();
    },
    special: (node) => (body += html.special(node)),
    tail: (node) => (body += html.text('its tail', node.tail)),
  };
  visit(top.element, visitor, !skipsTail);
  const declarations = qualifier
    .finish()
    .map(([p, uri]) => html.attribute(declarationName(p), uri));
  return [head + declarations.join(''), body];
}

/** The text in an element, and its tail, with no markup. */
export function writeText(top: Element, escaper: Escaper, { skipsTail }: XmlSetup): string[] {
  try {
    return [...textPieces(top), skipsTail ? null : top.tail].map((piece) =>
      escaper.referenced(encodable('a text in it', piece, escaper)),
    );
  } catch (error) {
    throw cannotWrite(top, error);
  }
}
