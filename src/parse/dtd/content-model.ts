import { isQName } from '../../base/names';

const TOKEN = /[ \t\r\n]*(\(|\)[?*+]?|[|,]|[^ \t\r\n()|,?*+]+[?*+]?)/gy;

/** https://www.w3.org/TR/xml/#NT-contentspec, of which xmldom checks only the outer brackets. */
export function isContentModel(model: string): boolean {
  if (model === 'EMPTY' || model === 'ANY') return true;
  const matches = [...model.matchAll(TOKEN)];
  if (matches.reduce((sum, match) => sum + match[0].length, 0) !== model.length) return false;
  const tokens = matches.map((match) => match[1]);
  if (tokens[0] !== '(') return false;
  return tokens[1] === '#PCDATA' ? isMixed(tokens) : isChildren(tokens);
}

/** https://www.w3.org/TR/xml/#NT-Mixed */
function isMixed(tokens: string[]): boolean {
  const names = tokens.slice(2, -1);
  const close = tokens.at(-1);
  return (
    (close === ')*' || (close === ')' && names.length === 0)) &&
    names.length % 2 === 0 &&
    names.every((token, index) => (index % 2 === 0 ? token === '|' : isQName(token)))
  );
}

/** https://www.w3.org/TR/xml/#NT-children */
function isChildren(tokens: string[]): boolean {
  /** For each open group, the separator that it uses, once it has one. */
  const groups: string[] = [];
  let needsParticle = true;
  for (const [index, token] of tokens.entries()) {
    if (index > 0 && groups.length === 0) return false;
    if (needsParticle) {
      if (token === '(') groups.push('');
      else if (isQName(token.replace(/[?*+]$/, ''))) needsParticle = false;
      else return false;
    } else if (token.startsWith(')')) {
      groups.pop();
    } else {
      if (!'|,'.includes(token) || (groups.pop() || token) !== token) return false;
      groups.push(token);
      needsParticle = true;
    }
  }
  return groups.length === 0;
}
