/** `pretty_print` indents a copy, and only where that changes no text. */

import { splitExpanded } from '../../base/names';
import type { Element } from '../../tree/element';
import { type Top, topAt } from '../../tree/top';
import { type IndentRules, indentWhere, PYTHON_RULES } from '../../tree/whitespace/indent';
import { hasSpacedWords } from '../../tree/whitespace/prose';

/** The HTML elements beside which whitespace is never shown. */
const BLOCKS = new Set(
  `address article aside base blockquote body caption col colgroup dd details dialog div dl dt fieldset
   figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li link main menu meta
   nav ol optgroup option p pre section summary table tbody td tfoot th thead title tr ul`.split(
    /\s+/,
  ),
);

const htmlName = ({ tag }: Element): string => splitExpanded(String(tag))[1].toLowerCase();
const isBlock = (element: Element): boolean => BLOCKS.has(htmlName(element));
/** Nothing in `<head>` is shown as text, so whitespace is safe there. */
const isInHead = ({ _parent: parent }: Element): boolean =>
  parent !== null && htmlName(parent) === 'head';
const standsAlone = (element: Element): boolean => isBlock(element) || isInHead(element);

const XML_RULES: IndentRules = { ...PYTHON_RULES, isLaidOut: (each) => !hasSpacedWords(each) };

const HTML_RULES: IndentRules = {
  isLaidOut(element) {
    const children = element.slice();
    // Around an inline element, words may go on from outside it.
    const hasSafeEnds =
      isBlock(element) || !element._parent || (isBlock(children[0]) && isBlock(element[-1]));
    return htmlName(element) !== 'pre' && hasSafeEnds && children.some(standsAlone);
  },
  mayBreak: (before, after) => standsAlone(before) || standsAlone(after),
  asksSource: false,
};

/** An indented copy, which stands where the original does. */
export function indentedCopy(top: Top, { space = '  ', level = 0, isHtml = false } = {}): Top {
  const copy = { ...top, element: top.element.deepcopy() };
  // lxml does not look above the element that it is given.
  const seen = copy.element._origin ? copy : topAt(copy.element);
  indentWhere(seen, { space, level, keepsBlankLines: false }, isHtml ? HTML_RULES : XML_RULES);
  return copy;
}
