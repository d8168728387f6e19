/**
 * xmldom builds a regular expression anew for each end tag, which is a third of a parse. While it
 * reads for us, it gets one that was built once. Other code in the process shares its modules.
 */
import grammar from '@xmldom/xmldom/lib/grammar.js';

const { QName_group, S_OPT } = grammar;
const END_TAG = grammar.reg('^', QName_group, S_OPT, '$');

export function withCachedEndTagPattern(work: () => void): void {
  const { reg } = grammar;
  grammar.reg = function (...parts) {
    const isEndTag =
      parts.length === 4 && parts[1] === QName_group && parts[2] === S_OPT && parts[3] === '$';
    return isEndTag ? END_TAG : reg.apply(this, parts);
  };
  try {
    work();
  } finally {
    grammar.reg = reg;
  }
}
