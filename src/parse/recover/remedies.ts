/** Every repair that `recover` makes to markup, with the words that `error_log` has for it. */
import { abbreviate, codePointName } from '../../base/characters';
import type { ParseErrorCode } from '../errors';
import type { Remedy } from './draft';

const sure = (code: ParseErrorCode, message: string): Remedy => ({ code, message });
const loss = (code: ParseErrorCode, message: string): Remedy => ({ code, message, isLoss: true });
const guess = (code: ParseErrorCode, message: string): Remedy => ({ code, message, isGuess: true });

export const STRAY_BYTES = sure(
  'wrong-encoding',
  'These bytes do not fit the encoding, and were read as well as they could be',
);
export const forbidden = (character: string): Remedy =>
  sure('invalid-character', `${codePointName(character)} is not allowed in XML, and became U+FFFD`);

export const BARE_AMPERSAND = sure(
  'invalid-reference',
  'This "&" starts no reference, and is text',
);
export const FORBIDDEN_REFERENCE = sure(
  'invalid-reference',
  'This reference is to a character that XML does not allow, and became U+FFFD',
);
export const SURROGATE_PAIR = sure(
  'invalid-reference',
  'These references are to the two halves of a character, and became that character',
);
export const htmlEntity = (name: string): Remedy =>
  sure('undefined-entity', `The entity &${name}; is not defined, and was read as in HTML`);
export const unknownEntity = (name: string): Remedy =>
  sure('undefined-entity', `The entity &${abbreviate(name)}; is not defined, and stays as typed`);
export const BARE_LESS_THAN = sure('syntax', 'This "<" starts no markup, and is text');
export const SECTION_END = sure('syntax', 'This "]]>" ends no CDATA section, and is text');
export const DASHES = sure('syntax', 'A comment cannot contain "--", so a space was put in');

export const NO_SPACE = sure('syntax', 'A space is missing before this attribute, and was put in');
export const NO_VALUE = sure('syntax', 'This attribute has no value, and got an empty one');
export const NO_QUOTES = sure('syntax', 'This value has no quotes, and ends at the next space');
export const LOST_QUOTE = guess(
  'syntax',
  'This value lacks its closing quote, and ends with the tag',
);
export const BARE_QUOTE = sure('syntax', 'This quote does not end the value, and is text');
export const NOT_AN_ATTRIBUTE = loss('invalid-name', 'This is no attribute, and was skipped');
export const DUPLICATE = loss(
  'duplicate-attribute',
  'This attribute is given twice, and the first wins',
);
export const UNCLOSED_TAG = guess('syntax', 'This tag lacks its ">", which was put in');

export const JUNK_IN_END_TAG = loss(
  'syntax',
  'An end tag holds only a name, and the rest was skipped',
);
export const strayEndTag = (name: string): Remedy =>
  guess('mismatched-tag', `The end tag </${abbreviate(name)}> has no start tag, and was dropped`);
export const missingEndTag = (name: string): Remedy =>
  guess('mismatched-tag', `<${abbreviate(name)}> has no end tag, and was closed here`);
export const wrongCase = (name: string): Remedy =>
  guess('mismatched-tag', `This end tag differs in case from <${abbreviate(name)}>, and closes it`);
export const NEVER_ENDS = guess('syntax', 'This comment or PI never ends, and was read as text');
export const CUT_OFF = guess(
  'unexpected-end',
  'The input is cut off, and all that was open was closed',
);

export const JUNK = loss('outside-root', 'This stands outside the root element, and was skipped');
export const LATE_MARKUP = guess(
  'outside-root',
  'Markup follows the root element, and was skipped',
);
export const BAD_DECLARATION = sure(
  'invalid-declaration',
  'The XML declaration is malformed, and only its encoding was used',
);
export const LATE_DECLARATION = sure(
  'invalid-declaration',
  'The XML declaration must be the very first thing, and this one was skipped',
);
export const beforeDeclaration = (lead: string): Remedy =>
  (lead.trim() === '' ? sure : loss)(
    'invalid-declaration',
    'Nothing may come before the XML declaration, so this was skipped',
  );
export const BAD_DOCTYPE = loss(
  'invalid-doctype',
  'This DOCTYPE is misplaced or has no end, and was skipped',
);
