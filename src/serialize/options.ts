import { optionsOf, suggest, type Checked } from '../base/options';
import { expectCharset, type Charset } from '../encoding/charset';
import type { Repertoire } from './escaper';

/** The kinds of output. */
export type Method = 'xml' | 'html' | 'text' | 'c14n';

/** Choices of spelling that Python and lxml do not have. */
export interface SpellingOptions {
  /** For a character that XML forbids, `'replace'` writes U+FFFD and `'ignore'` nothing. By default it is an error. */
  errors?: 'strict' | 'replace' | 'ignore' | null | undefined;
  /** The quote in the XML declaration. Python's is `'`. */
  declaration_quote?: '"' | "'" | null | undefined;
  /** `false` writes `<a/>` in place of Python's `<a />`. */
  empty_tag_space?: boolean | null | undefined;
}

/** Options of `tostring` and `write`. The first five are Python's, and most others are lxml's. */
export interface WriteOptions extends SpellingOptions {
  /**
   * The encoding, or `'unicode'` for a string. The default is `'unicode'` for `tostring`, and for
   * `write` it is ASCII, as in Python, or the source's own with `preserve`.
   */
  encoding?: string | null | undefined;
  /** Whether to write `<?xml …?>`. By default, only for an encoding that is not spelt `us-ascii` or `utf-8`. */
  xml_declaration?: boolean | null | undefined;
  /** A namespace to write without a prefix. */
  default_namespace?: string | null | undefined;
  /** The default is `'xml'`. */
  method?: Method | null | undefined;
  /** `false` writes `<a></a>` in place of `<a />`. */
  short_empty_elements?: boolean | null | undefined;
  /** Writes a declaration with `standalone='yes'` or `'no'`. */
  standalone?: boolean | null | undefined;
  /** A DOCTYPE to write before the root, such as `'<!DOCTYPE html>'`. */
  doctype?: string | null | undefined;
  /** Indents the output and ends it with a line feed. The tree is not changed. */
  pretty_print?: boolean | null | undefined;
  /** `false` leaves out the element's tail. */
  with_tail?: boolean | null | undefined;
  /** `false` writes a root alone: without its file's byte order mark, declaration and DOCTYPE, and the comments and PIs around it. */
  with_prolog?: boolean | null | undefined;
  /** For `'c14n'`: declares a prefix only where it is used, as Exclusive XML Canonicalization does. */
  exclusive?: boolean | null | undefined;
  /** With `exclusive`: prefixes that are declared even if unused. `#default` is the default namespace. */
  inclusive_ns_prefixes?: Iterable<string> | null | undefined;
  /** For `'c14n'`: `false` leaves out comments. */
  with_comments?: boolean | null | undefined;
}

/** @internal Options that were checked, and hold no `null`. */
export type WriteSettings = Checked<WriteOptions>;

/** @internal */
export const SPELLING_OPTIONS = {
  errors: 'string',
  declaration_quote: 'string',
  empty_tag_space: 'boolean',
} as const;

const C14N_ONLY = {
  exclusive: 'boolean',
  inclusive_ns_prefixes: 'object',
  with_comments: 'boolean',
} as const;

/** @internal */
export const WRITE_OPTIONS = optionsOf('write', {
  encoding: 'string',
  xml_declaration: 'boolean',
  default_namespace: 'string',
  method: 'string',
  short_empty_elements: 'boolean',
  standalone: 'boolean',
  doctype: 'string',
  pretty_print: 'boolean',
  with_tail: 'boolean',
  with_prolog: 'boolean',
  ...SPELLING_OPTIONS,
  ...C14N_ONLY,
});

function expectChoice(what: string, given: string | null | undefined, choices: string[]): void {
  if (given === undefined || given === null || choices.includes(given)) return;
  throw new RangeError(
    `There is no ${what} "${given}". ${given === 'c14n2' ? 'Use canonicalize.' : suggest(given, choices)}`,
  );
}

/** @internal */
export function expectSpelling({ errors, declaration_quote }: SpellingOptions): void {
  expectChoice('errors mode', errors, ['strict', 'replace', 'ignore']);
  expectChoice('declaration_quote', declaration_quote, ['"', "'"]);
}

/** @internal */
export function expectVersion(version: string | undefined): void {
  expectChoice('XML version', version, ['1.0', '1.1']);
}

/** The standard fixes all of Canonical XML's spelling, and its options mean nothing elsewhere. */
function expectFitsMethod(options: WriteSettings): void {
  const isCanonical = options.method === 'c14n';
  for (const [key, value] of Object.entries(options)) {
    if (!isCanonical && key in C14N_ONLY) throw new TypeError(`${key} needs { method: 'c14n' }.`);
    const isUtf8 = key === 'encoding' && /^(unicode|utf-?8)$/i.test(value as string);
    const isOff = value === false && ['xml_declaration', 'pretty_print', 'with_tail'].includes(key);
    if (
      isCanonical &&
      !(key in C14N_ONLY || ['method', 'errors', 'with_prolog'].includes(key) || isUtf8 || isOff)
    ) {
      throw new TypeError(
        `The method c14n has one spelling, in UTF-8, and so cannot take this ${key}.`,
      );
    }
  }
  if (options.inclusive_ns_prefixes && !options.exclusive)
    throw new TypeError('inclusive_ns_prefixes needs { exclusive: true }.');
}

/** @internal */
export function expectWriteSettings(options: WriteSettings): void {
  const { standalone, xml_declaration } = options;
  expectChoice('method', options.method, ['xml', 'html', 'text', 'c14n']);
  expectSpelling(options);
  expectFitsMethod(options);
  if (standalone !== undefined && xml_declaration === false) {
    throw new TypeError(
      'standalone is part of the declaration, so xml_declaration cannot be false.',
    );
  }
}

/** @internal An encoding that output is written in, under the name that the user gave it. */
export interface OutputEncoding {
  name: string;
  charset: Charset;
}

/** @internal */
export function isUnicode(encoding: string | undefined): boolean {
  return encoding?.toLowerCase() === 'unicode';
}

/** @internal A string counts as UTF-8, which is what Node makes of it. */
export function outputEncoding(given: string): OutputEncoding {
  const name = isUnicode(given) ? 'utf-8' : given;
  const charset = expectCharset(name);
  // https://www.w3.org/TR/xml/#NT-EncName
  if (!/^[A-Za-z][\w.-]*$/.test(name))
    throw new RangeError(`"${name}" cannot stand in a declaration.`);
  return { name, charset };
}

/** @internal */
export function repertoireOf({ name, charset: { has } }: OutputEncoding): Repertoire | null {
  return has && { name, has };
}

/** @internal The XML declaration in Python's spelling, without a line end. */
export function spellDeclaration(
  encoding: string,
  standalone: boolean | undefined,
  quote?: string | null,
  isXml11 = false,
): string {
  const alone = standalone === undefined ? '' : ` standalone='${standalone ? 'yes' : 'no'}'`;
  return `<?xml version='${isXml11 ? '1.1' : '1.0'}' encoding='${encoding}'${alone}?>`.replaceAll(
    "'",
    quote ?? "'",
  );
}

/** @internal Finished output: its text, and the way from that to bytes. */
export interface Rendering {
  chunks: string[];
  toBytes(): Uint8Array[];
}
