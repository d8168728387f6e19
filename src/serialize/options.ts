import { mergePositional, readOptions, suggest } from '../base/options';
import { expectCharset, type Charset } from '../encoding/charset';
import type { Repertoire } from './speller';

/** The kinds of output. */
export type Method = 'xml' | 'html' | 'text';

/** Options of `tostring` and `write`. The first five are Python's, and the rest are lxml's. */
export interface WriteOptions {
  /**
   * The encoding, or `'unicode'` for a string. The default is `'unicode'` for `tostring`, and for
   * `write` it is ASCII, as in Python, or the source's own with `preserve`.
   */
  encoding?: string | null;
  /** Whether to write `<?xml …?>`. By default, only for an encoding other than ASCII and UTF-8. */
  xml_declaration?: boolean | null;
  /** A namespace to write without a prefix. */
  default_namespace?: string | null;
  /** The default is `'xml'`. */
  method?: Method | null;
  /** `false` writes `<a></a>` in place of `<a />`. */
  short_empty_elements?: boolean | null;
  /** Writes a declaration with `standalone='yes'` or `'no'`. */
  standalone?: boolean | null;
  /** A DOCTYPE to write before the root, such as `'<!DOCTYPE html>'`. */
  doctype?: string | null;
  /** Indents the output and ends it with a line feed. The tree is not changed. */
  pretty_print?: boolean | null;
}

/** @internal Options that were checked, and hold no `null`. */
export type WriteSettings = { [Key in keyof WriteOptions]?: NonNullable<WriteOptions[Key]> };

/** @internal */
export const WRITE_OPTIONS = {
  encoding: 'string',
  xml_declaration: 'boolean',
  default_namespace: 'string',
  method: 'string',
  short_empty_elements: 'boolean',
  standalone: 'boolean',
  doctype: 'string',
  pretty_print: 'boolean',
} as const;

const METHODS = ['xml', 'html', 'text'];

/** @internal Reads options given as an object, by position, or both. */
export function readWriteOptions(
  caller: string,
  positional: readonly string[],
  args: unknown[],
): WriteSettings {
  const given = mergePositional(caller, positional, args);
  const options = readOptions<WriteOptions>(caller, given, WRITE_OPTIONS);
  const { method = 'xml', standalone, xml_declaration } = options;
  if (!METHODS.includes(method)) {
    const cure = /^c14n/.test(method) ? 'Use canonicalize.' : suggest(method, METHODS);
    throw new RangeError(`There is no method "${method}". ${cure}`);
  }
  if (standalone !== undefined && xml_declaration === false) {
    throw new TypeError(
      'standalone is part of the declaration, so xml_declaration cannot be false.',
    );
  }
  return options;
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
export function spellDeclaration(encoding: string, standalone: boolean | undefined): string {
  const alone = standalone === undefined ? '' : ` standalone='${standalone ? 'yes' : 'no'}'`;
  return `<?xml version='1.0' encoding='${encoding}'${alone}?>`;
}
