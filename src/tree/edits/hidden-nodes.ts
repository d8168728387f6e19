/** Keeps an edit call from doing half of its job on comments or PIs that the tree does not show. */
import { COMMENT_TAG, PI_TAG } from '../../base/node';
import { PathError } from '../../base/path-error';
import { subtree } from '../../base/walk';
import { tokenizeExpression, type Token } from '../../xpath/syntax/tokens';
import type { Element } from '../element';

const KINDS = [
  { test: 'comment', tag: COMMENT_TAG, plural: 'comments', option: 'insert_comments' },
  { test: 'processing-instruction', tag: PI_TAG, plural: 'PIs', option: 'insert_pis' },
];

/** Whether the tokens at this place are `//test(` or `descendant::test(`. */
function searchesAllDepths(tokens: readonly Token[], place: number, test: string): boolean {
  if (tokens[place].text !== test || tokens[place + 1]?.kind !== 'LEFTPARENTHESIS') return false;
  const axis = tokens[place - 2];
  const isDescendantAxis = axis?.kind === 'AXISNAME' && axis.text.startsWith('descendant');
  return isDescendantAxis || tokens[place - 1]?.kind === 'DOUBLESLASH';
}

const hidesAny = (root: Element, tag: string): boolean =>
  [...subtree(root)].some(({ _origin }) => _origin && _origin.withoutHidden(tag) !== _origin);

/** `//comment()` would match the comments around the root, and pass over the hidden ones without a word. */
export function expectNoSearchForHidden(root: Element, path: string): void {
  for (const { test, tag, plural, option } of KINDS) {
    // Few paths have the word, and the others need not be cut into tokens a second time.
    if (!path.includes(test)) continue;
    const tokens = tokenizeExpression(path);
    const search = tokens.find((_, place) => searchesAllDepths(tokens, place, test));
    if (!search || !hidesAny(root, tag)) continue;
    const cause = `This would miss the ${plural} inside the root, which the tree does not show.`;
    throw new PathError(`${cause} Parse with { ${option}: true }.`, path, search.offset);
  }
}
