/** A line start is a line end and the indentation that follows it. */

/** The line end and indentation just before `end`, or `null` if other text is on that line. */
export function lineStartBefore(text: string, end: number, limit = 0): string | null {
  let at = end - 1;
  while (at >= limit && (text[at] === ' ' || text[at] === '\t')) at--;
  if (at < limit || (text[at] !== '\n' && text[at] !== '\r')) return null;
  return text.slice(text[at] === '\n' && at > limit && text[at - 1] === '\r' ? at - 1 : at, end);
}

/** The indentation of a line start. */
export function indentOf(lineStart: string): string {
  return lineStart.replace(/^[\r\n]+/, '');
}

/** What the inner line start adds to the outer one, or `null` if it does not go on from it. */
export function stepBetween(outer: string | null, inner: string | null): string | null {
  if (outer === null || inner === null) return null;
  const [from, to] = [indentOf(outer), indentOf(inner)];
  return to.startsWith(from) ? to.slice(from.length) : null;
}
