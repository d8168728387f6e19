import type { Limits } from './limits';

/** How input is read. Most of the names are lxml's. */
export interface InputOptions {
  /** The encoding of bytes. It overrides what the document claims. */
  encoding?: string | null | undefined;
  /** Changes the bounds on depth, size and entity expansion. */
  limits?: Limits | null | undefined;
}

/** The options of a parser. All but the first are lxml's. */
export interface LxmlOptions {
  /**
   * With `false`, a name is the string that the file spells, such as `android:name`. `xmlns` and
   * `xmlns:p` are then attributes, and no prefix needs a declaration.
   */
  resolve_namespaces?: boolean | null | undefined;
  /** Repairs broken markup, and lists each repair in `error_log`. By default a fault is an error. */
  recover?: boolean | null | undefined;
  /** Drops the whitespace between elements, except in prose and under `xml:space="preserve"`. */
  remove_blank_text?: boolean | null | undefined;
  /** `true` drops comments whatever the target wants, and `false` is `insert_comments`. */
  remove_comments?: boolean | null | undefined;
  /** The same for processing instructions. */
  remove_pis?: boolean | null | undefined;
  /** With `false`, a text that was CDATA is written as CDATA until it is changed. */
  strip_cdata?: boolean | null | undefined;
  /** Lifts the limits on depth and size, but not those on entities. */
  huge_tree?: boolean | null | undefined;
  /** Only the safe values. Internal entities are always expanded, and external ones never. */
  resolve_entities?: false | 'internal' | null | undefined;
  /** Only the safe value. Nothing is ever fetched. */
  no_network?: true | null | undefined;
  /** Only the safe value. An external DTD is never read. */
  load_dtd?: false | null | undefined;
  /** Only the safe value. */
  dtd_validation?: false | null | undefined;
}

/** @internal */
export type ParserSettings = InputOptions & LxmlOptions;

/** @internal */
export const PARSER_OPTIONS = {
  encoding: 'string',
  limits: 'object',
  resolve_namespaces: 'boolean',
  recover: 'boolean',
  remove_blank_text: 'boolean',
  remove_comments: 'boolean',
  remove_pis: 'boolean',
  strip_cdata: 'boolean',
  huge_tree: 'boolean',
  resolve_entities: 'any',
  no_network: 'boolean',
  load_dtd: 'boolean',
  dtd_validation: 'boolean',
} as const;

const HARDENING: [name: keyof LxmlOptions, safe: unknown[], opens: string][] = [
  ['resolve_entities', [false, 'internal'], 'external entities'],
  ['no_network', [true], 'external resources over the network'],
  ['load_dtd', [false], 'an external DTD'],
  ['dtd_validation', [false], 'an external DTD'],
];

/** @internal */
export function expectSafe(settings: ParserSettings): void {
  for (const [name, safe, opens] of HARDENING) {
    const value = settings[name] ?? safe[0];
    if (safe.includes(value)) continue;
    throw new RangeError(
      `${name}: ${JSON.stringify(value)} would open ${opens}, and nothing that a document names is ever read. Pass ${String(safe[0])}, or leave it out.`,
    );
  }
}
