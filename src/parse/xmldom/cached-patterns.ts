/**
 * xmldom builds a regular expression anew for each end tag, and tests each name each time that it
 * meets it. While it reads for us, both are done once. No answer changes, and since other code in
 * the process shares its modules, all is put back afterwards.
 */
import grammar from '@xmldom/xmldom/lib/grammar.js';
import { detached } from '../../base/characters';

const { QName_exact, QName_group, S_OPT } = grammar;
const END_TAG = grammar.reg('^', QName_group, S_OPT, '$');

/** These bound the memory that stays between parses. */
const MOST_NAMES = 2000;
const LONGEST_NAME = 100;
const validNames = new Set<string>();

const nameTest = {
  test(name: string): boolean {
    if (validNames.has(name)) return true;
    if (!QName_exact.test(name)) return false;
    if (validNames.size >= MOST_NAMES) validNames.clear();
    if (name.length <= LONGEST_NAME) validNames.add(detached(name));
    return true;
  },
};

const asksForEndTag = (parts: unknown[]): boolean =>
  parts.length === 4 && parts[1] === QName_group && parts[2] === S_OPT && parts[3] === '$';

export function withCachedPatterns(work: () => void): void {
  const { reg, QName_exact: exact } = grammar;
  grammar.reg = function (...parts) {
    return asksForEndTag(parts) ? END_TAG : reg.apply(this, parts);
  };
  grammar.QName_exact = nameTest;
  try {
    work();
  } finally {
    grammar.reg = reg;
    grammar.QName_exact = exact;
  }
}
