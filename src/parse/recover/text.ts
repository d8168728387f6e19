import { htmlEntities } from '../../base/xmldom';
import { findForbidden, replaceForbidden } from '../../base/characters';
import { isNCName } from '../../base/names';
import type { Charset } from '../../encoding/charset';
import { isStray, readStrays } from '../../encoding/strays';
import type { Entities } from '../dtd/entities';
import { Fault } from '../errors';
import { isPredefined, referencedCharacter } from '../references';
import type { Draft, Remedy } from './draft';
import * as remedies from './remedies';

const BAD_CHARACTERS = /([\uDC00-\uDCFF]+|[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}])/u;
const IN_TEXT = /(&(?:[^ \t\r\n&<>;"']*;)?|<|\]\]>)/;
const IN_VALUE = /(&(?:[^ \t\r\n&<>;"']*;)?|<)/;

const asReferences = (text: string): string =>
  [...text].map((character) => `&#${character.codePointAt(0)};`).join('');

/** The number in a character reference, or `NaN`. */
const numberIn = (reference = ''): number =>
  Number(`0${/^&#(\d+|x[\da-fA-F]+);$/.exec(reference)?.[1]}`);

/** One reference for two that stand for a surrogate pair, as programs write that count in UTF-16. */
function joinHalves(first: string, second: string | undefined): string | null {
  const [high, low] = [numberIn(first), numberIn(second)];
  const isPair = high >= 0xd800 && high < 0xdc00 && low >= 0xdc00 && low < 0xe000;
  return isPair ? asReferences(String.fromCharCode(high, low)) : null;
}

/** Repairs characters and references. */
export class TextMender {
  /** Why an entity of the document cannot be used, by its name and where it stands. */
  private readonly verdicts = new Map<string, Remedy | null>();

  /** @param charset - Gives the encoding of the input, or `null` for a string. */
  constructor(
    private readonly entities: Entities,
    private readonly charset: () => Charset | null,
  ) {}

  /** The text with only characters that XML allows. */
  cleaned(raw: string): string {
    if (findForbidden(raw) < 0) return raw;
    const charset = this.charset();
    return replaceForbidden(charset ? readStrays(raw, charset) : raw, '\uFFFD');
  }

  /** Adds text in which nothing is markup, such as a name or a CDATA section. */
  literal(draft: Draft, raw: string): Draft {
    if (findForbidden(raw) < 0) return draft.keep(raw);
    raw.split(BAD_CHARACTERS).forEach((part, index) => {
      if (index % 2 === 0) return void draft.keep(part);
      const remedy =
        this.charset() && isStray(part) ? remedies.STRAY_BYTES : remedies.forbidden(part);
      draft.replace(part, this.cleaned(part), remedy);
    });
    return draft;
  }

  /** Adds a text, or an attribute's value without its quotes. */
  content(draft: Draft, raw: string, isValue: boolean): Draft {
    const parts = raw.split(isValue ? IN_VALUE : IN_TEXT);
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      const joined =
        index % 2 === 1 && parts[index + 1] === '' && joinHalves(part, parts[index + 2]);
      if (joined) draft.replace(part + parts[(index += 2)], joined, remedies.SURROGATE_PAIR);
      else if (index % 2 === 0) this.literal(draft, part);
      else if (part === '<') draft.replace(part, '&lt;', remedies.BARE_LESS_THAN);
      else if (part === ']]>') draft.replace(part, ']]&gt;', remedies.SECTION_END);
      else this.reference(draft, part, isValue);
    }
    return draft;
  }

  private reference(draft: Draft, raw: string, isValue: boolean): Draft {
    const name = raw.slice(1, -1);
    const asTyped = (remedy: Remedy): Draft =>
      this.content(draft.replace('&', '&amp;', remedy), raw.slice(1), isValue);
    if (/^#(\d+|x[\da-fA-F]+)$/.test(name)) {
      if (referencedCharacter(name, this.entities.isXml11) !== null) return draft.keep(raw);
      return draft.replace(raw, '&#65533;', remedies.FORBIDDEN_REFERENCE);
    }
    if (isPredefined(name)) return draft.keep(raw);
    if (!isNCName(name)) return asTyped(remedies.BARE_AMPERSAND);
    if (this.entities.has(name)) {
      const obstacle = this.obstacleTo(name, isValue);
      return obstacle ? asTyped(obstacle) : draft.keep(raw);
    }
    if (!Object.hasOwn(htmlEntities(), name)) return asTyped(remedies.unknownEntity(name));
    return draft.replace(raw, asReferences(htmlEntities()[name]), remedies.htmlEntity(name));
  }

  private obstacleTo(name: string, isValue: boolean): Remedy | null {
    const key = `${isValue} ${name}`;
    if (!this.verdicts.has(key)) this.verdicts.set(key, this.tryEntity(name, isValue));
    return this.verdicts.get(key) as Remedy | null;
  }

  private tryEntity(name: string, isValue: boolean): Remedy | null {
    try {
      this.entities.prepare(name, isValue, 0);
      return null;
    } catch (error) {
      if (!(error instanceof Fault) || error.code === 'limit') throw error;
      return { code: error.code, message: `${error.message}. The reference stays as typed` };
    }
  }
}
