/** xmldom says that markup is ill-formed. This file finds the words and the exact place. */
import { abbreviate } from '../base/characters';
import { isQName } from '../base/names';
import { Fault } from './errors';

const NAME = /[^ \t\r\n<>/="'\x80]*/y;
const SPACE = /[ \t\r\n]*/y;

function matchAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? '';
}

export function invalidName(name: string, offset: number): Fault {
  return new Fault('invalid-name', `"${abbreviate(name)}" is not a valid name here`, offset);
}

export function duplicateAttribute(name: string, offset: number): Fault {
  return new Fault(
    'duplicate-attribute',
    `The attribute ${abbreviate(name)} is given twice`,
    offset,
  );
}

/** The first fault in the tag, or `null` if the text ends before there is one. */
function startTagFault(text: string, start: number): Fault | null {
  const syntax = (cause: string, offset: number): Fault | null =>
    offset < text.length ? new Fault('syntax', cause, offset) : null;
  const tag = matchAt(NAME, text, start + 1);
  if (tag === '') return syntax('A "<" must start a tag. In text, write it as &lt;', start + 1);
  let at = start + 1 + tag.length;
  if (at < text.length && !isQName(tag)) return invalidName(tag, start + 1);

  const seen = new Set<string>();
  for (;;) {
    const separator = matchAt(SPACE, text, at);
    const name = matchAt(NAME, text, (at += separator.length));
    if (name === '') {
      const cause = `Expected an attribute, ">" or "/>" in the tag <${abbreviate(tag)}>`;
      return syntax(cause, text[at] === '/' ? at + 1 : at);
    }
    const attribute = `attribute ${abbreviate(name)}`;
    if (at + name.length === text.length) return null;
    if (separator === '') return syntax(`A space is missing before the ${attribute}`, at);
    if (!isQName(name)) return invalidName(name, at);
    if (seen.has(name)) return duplicateAttribute(name, at);
    seen.add(name);
    at += name.length + matchAt(SPACE, text, at + name.length).length;
    if (text[at] !== '=') return syntax(`The ${attribute} needs "=" and a value`, at);
    at += 1 + matchAt(SPACE, text, at + 1).length;
    const quote = text[at];
    if (quote !== '"' && quote !== "'")
      return syntax(`The value of the ${attribute} needs quotes`, at);
    at += 1 + matchAt(quote === '"' ? /[^"<]*/y : /[^'<]*/y, text, at + 1).length;
    if (text[at] !== quote) {
      return syntax(
        `The value of the ${attribute} lacks its closing quote, or "<" must be &lt;`,
        at,
      );
    }
    at++;
  }
}

/** The open element that an end tag should close. */
export interface OpenElement {
  name: string;
  line: number;
}

function endTagFault(text: string, start: number, open: OpenElement | null): Fault {
  const name = matchAt(NAME, text, start + 2);
  const end = start + 2 + name.length + matchAt(SPACE, text, start + 2 + name.length).length;
  if (name === '' || text[end] !== '>') {
    return new Fault('syntax', 'An end tag holds a name and nothing else', name ? end : start + 2);
  }
  const problem = open
    ? `does not match <${abbreviate(open.name)}>, which was opened on line ${open.line}`
    : 'has no start tag';
  return new Fault('mismatched-tag', `The end tag </${abbreviate(name)}> ${problem}`, start + 2);
}

function instructionFault(text: string, start: number, isFirst: boolean): Fault {
  if (!/^<\?xml[ \t\r\n?]/i.test(text.slice(start, start + 6))) {
    return new Fault('syntax', 'A processing instruction must start with a valid name', start + 2);
  }
  const cause = isFirst
    ? 'The XML declaration is malformed. A right one is <?xml version="1.0" encoding="UTF-8"?>'
    : 'The XML declaration must be the very first thing, with not even a blank line before it';
  return new Fault('invalid-declaration', cause, start);
}

/** Explains why the markup at `start` was refused. `isFirst` says that it starts the document. */
export function diagnose(
  text: string,
  start: number,
  near: number,
  open: OpenElement | null,
  isFirst: boolean,
): Fault {
  const startsWith = (opener: string): boolean => text.startsWith(opener, start);
  if (startsWith('</')) return endTagFault(text, start, open);
  if (startsWith('<?')) return instructionFault(text, start, isFirst);
  if (startsWith('<!DOCTYPE'))
    return new Fault('invalid-doctype', 'The DOCTYPE is malformed', near);
  const dashes = startsWith('<!--') ? text.indexOf('--', start + 4) : -1;
  if (dashes >= 0) return new Fault('syntax', 'A comment cannot contain "--"', dashes);
  if (startsWith('<!')) {
    return new Fault('syntax', 'Expected a whole <!--…-->, <![CDATA[…]]> or <!DOCTYPE …>', start);
  }
  return startTagFault(text, start) ?? new Fault('syntax', 'This tag is not closed', start);
}

const KINDS = [
  ['<!--', 'a comment'],
  ['<![', 'a CDATA section'],
  ['<!D', 'the DOCTYPE'],
  ['<?', 'a processing instruction'],
  ['<', 'a tag'],
];

/** Explains input that ends too early: inside the markup at `start`, or in text if that is -1. */
export function diagnoseEnd(text: string, start: number, open: OpenElement | null): Fault {
  // A lost quote makes a tag swallow all the rest, and is the better thing to report.
  const isStartTag = start >= 0 && !'/!?'.includes(text[start + 1] ?? '/');
  const earlier = isStartTag ? startTagFault(text, start) : null;
  if (earlier) return earlier;
  const kind = start < 0 ? null : KINDS.find(([opener]) => text.startsWith(opener, start))?.[1];
  const element = open && `before <${abbreviate(open.name)}> of line ${open.line} is closed`;
  const when = [kind && `inside ${kind}`, element].filter(Boolean).join(', ');
  return new Fault('unexpected-end', `The input ends ${when}`, start < 0 ? text.length : start);
}
