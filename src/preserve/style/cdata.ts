/** Where a file writes its texts as CDATA sections. */

import { isBlank } from '../../base/node';
import type { Question } from './file-style';
import { piecesOf } from '../record/pieces';
import type { Precedents } from './precedents';

const needsEscapes = (text: string | null): boolean => /[<&]/.test(text ?? '');

const ofAnyText: Question<boolean> = (example) => {
  if (example.children.length > 0 || isBlank(example.text)) return undefined;
  return piecesOf(example.gap(0)).every(({ kind, raw }) => kind !== 'text' || isBlank(raw));
};
const ofMarkup: Question<boolean> = (example) =>
  needsEscapes(example.text) ? ofAnyText(example) : undefined;
const ofPlainText: Question<boolean> = (example) =>
  needsEscapes(example.text) ? undefined : ofAnyText(example);

/**
 * Whether a new element holds only a text, which is to be CDATA. Some files use CDATA only where it
 * saves escapes, so the best example is a text that needs them just as this one does.
 */
export function wantsCdata(precedents: Precedents): boolean {
  const { text, length } = precedents.element;
  if (length > 0 || typeof text !== 'string' || isBlank(text)) return false;
  const ofSameKind = needsEscapes(text) ? ofMarkup : ofPlainText;
  return precedents.ofLike(ofSameKind) ?? precedents.ofLike(ofAnyText) ?? false;
}
