import { isBlank, isSpecialTag } from '../base/node';
import { bind } from '../base/signature';
import { concat } from '../encoding/bytes';
import { print } from '../io/system';
import { ParseError } from '../parse/errors';
import { TreeBuilder } from '../parse/targets/tree-builder';
import { XMLParser } from '../parse/xml-parser';
import { preservedContextOf, renderPreserved } from '../preserve/write/render';
import { renderCanonical } from '../serialize/c14n/tree';
import {
  expectWriteSettings,
  isUnicode,
  type Method,
  outputEncoding,
  type Rendering,
  WRITE_OPTIONS,
  type WriteOptions,
  type WriteSettings,
} from '../serialize/options';
import { writeAsRead } from '../serialize/xml/as-read';
import { renderPlain } from '../serialize/xml/plain';
import { cannotWrite } from '../tree/describe';
import { withAsides } from '../tree/document-record';
import type { Element } from '../tree/element';
import { Lookups } from '../tree/names/lookups';
import { isUnresolved } from '../tree/names/unresolved';
import { type HasRoot, ownRecordOf, type Top, topAt, topOf } from '../tree/top';
import { fromstringlist } from './read';

/** The DOCTYPE is markup that the user gives, and only the parser can tell whether it is sound. */
export function expectDoctype(doctype: string): void {
  const parser = new XMLParser({ target: {} });
  try {
    parser.feed(`<?start?>${doctype}<root/>`);
    parser.close();
  } catch (cause) {
    if (!(cause instanceof ParseError)) throw cause;
    throw new TypeError("The doctype must be well-formed, as '<!DOCTYPE html>' is.", { cause });
  }
}

/**
 * The element of a preserved document as a reader will find it: with the comments and PIs that are out
 * of sight, and the layout of new markup. A signature must cover just that.
 */
function asWritten(top: Top, { errors }: WriteSettings): Top {
  const { element, record } = top;
  if (isSpecialTag(element.tag)) return topAt(element);
  const [root, ...path] = [...new Lookups(top).lineage(element)].reverse();
  const whole = root === element ? top : topAt(root);
  const preserved = preservedContextOf(whole);
  const settings = { errors, with_tail: false };
  const { chunks } = preserved
    ? renderPreserved(whole, { ...preserved, isExcerpt: false }, settings, true, path)
    : render({ ...whole, record: null }, settings, 'unicode');
  // The source may have faults that `recover` leaves, such as an undeclared prefix.
  const parser = new XMLParser({
    target: new TreeBuilder({ insert_comments: true, insert_pis: true }),
    huge_tree: true,
    recover: true,
    resolve_namespaces: !isUnresolved(root),
  });
  parser.entity = preserved?.document.suppliedEntities ?? {};
  // Only preserve tells a reference that was not read from text, so that the next writer can refuse it.
  const preserve = preserved !== null && preserved.document.unread.size > 0;
  const reread = fromstringlist(chunks, { parser, preserve });
  const elementsIn = (parent: Element): Element[] =>
    parent.slice().filter(({ tag }) => !isSpecialTag(tag));
  // The preserving writer has left out the siblings of the elements on the path.
  const indexOf = (each: Element): number =>
    preserved ? 0 : elementsIn(each._parent as Element).indexOf(each);
  const twin = path.reduce((parent, each) => elementsIn(parent)[indexOf(each)], reread);
  return { ...topAt(twin), record: record && root === element ? reread._document : record };
}

/** An element or a tree as a whole document, with the comments and PIs that `preserve` keeps out of sight. */
export function documentMarkup(given: Top): string {
  const own = { ...given, record: ownRecordOf(given) };
  const top = preservedContextOf(own) ? asWritten(own, {}) : own;
  return withAsides(top.element, top.record)
    .map((node) => writeAsRead(node === top.element ? top : topAt(node)))
    .join('');
}

/** Chooses between Python's spelling and the source's. */
export function render(given: Top, settings: WriteSettings, fallbackEncoding: string): Rendering {
  const { method = 'xml', doctype, encoding = fallbackEncoding } = settings;
  if (method === 'xml' && doctype) expectDoctype(doctype);
  const isAlone = settings.with_prolog === false;
  const top = isAlone ? { ...given, record: null } : given;
  let preserved = preservedContextOf(given);
  if (preserved && isAlone) preserved = { ...preserved, whole: null, isExcerpt: true };
  if (method === 'c14n')
    return renderCanonical(preserved ? asWritten(top, settings) : top, settings);
  if (preserved && method === 'xml')
    return renderPreserved(top, preserved, settings, isUnicode(encoding));
  return renderPlain(top, settings, outputEncoding(encoding));
}

/** Throws unless the element can be all of a document. A string may be a fragment, a file not. */
export function expectDocumentRoot(root: Element, { with_tail }: WriteSettings): void {
  if (isSpecialTag(root.tag)) throw cannotWrite(root, new Error('the root must be an element'));
  if (isBlank(root.tail) || with_tail === false) return;
  throw cannotWrite(root, new Error('its tail would be text after the root. Set tail to null'));
}

/** Bytes that we give: a `Buffer` in Node, and a `Uint8Array` elsewhere. */
export type OutputBytes = typeof globalThis extends {
  Buffer: { isBuffer(value: unknown): value is infer NodeBuffer };
}
  ? NodeBuffer
  : ReturnType<Uint8Array['slice']>;

/** Any string. It is spelt so to have TypeScript keep the literal that a call gives. */
export type EncodingName = 'unicode' | (string & {});

/** What `tostring` gives for an encoding: a string for `'unicode'` or none, and else bytes. */
export type Serialized<Encoding> = Encoding extends 'unicode' | null | undefined
  ? string
  : string extends Encoding
    ? string | OutputBytes
    : OutputBytes;

function renderPieces(caller: string, args: unknown[]): string[] | Uint8Array[] {
  const [source, settings] = bind<WriteOptions, [unknown]>(
    `${caller}(element|element_or_tree, [encoding, method])`,
    args,
    WRITE_OPTIONS,
  );
  const top = topOf(`The first argument of ${caller}`, source);
  expectWriteSettings(settings);
  const rendering = render(top, settings, 'unicode');
  return isUnicode(settings.encoding ?? 'unicode') ? rendering.chunks : rendering.toBytes();
}

/**
 * An element and its tail as markup: a string, or bytes if an encoding is named.
 *
 * @example
 * ```js
 * const a = ET.fromstring('<a>é</a>');
 * console.log(ET.tostring(a)); // => <a>é</a>
 * console.log(ET.tostring(a, 'us-ascii').toString()); // => <a>&#233;</a>
 * ```
 */
export function tostring<Encoding extends EncodingName | null | undefined = undefined>(
  element: Element | HasRoot,
  options?: Omit<WriteOptions, 'encoding'> & { encoding?: Encoding },
): Serialized<Encoding>;
/** An element and its tail as markup: bytes, or a string for the encoding `'unicode'`. */
export function tostring<Encoding extends EncodingName | null | undefined>(
  element: Element | HasRoot,
  encoding: Encoding,
  method?: Method | null | WriteOptions,
  options?: WriteOptions,
): Serialized<Encoding>;
export function tostring(...args: unknown[]): string | Uint8Array {
  const pieces = renderPieces('tostring', args);
  return typeof pieces[0] === 'object' ? concat(pieces as Uint8Array[]) : pieces.join('');
}

/** Like {@link tostring}, in pieces that join to its result. Where they are cut is not promised. */
export function tostringlist<Encoding extends EncodingName | null | undefined = undefined>(
  element: Element | HasRoot,
  options?: Omit<WriteOptions, 'encoding'> & { encoding?: Encoding },
): Serialized<Encoding>[];
/** Like {@link tostring}, in pieces that join to its result. Where they are cut is not promised. */
export function tostringlist<Encoding extends EncodingName | null | undefined>(
  element: Element | HasRoot,
  encoding: Encoding,
  method?: Method | null | WriteOptions,
  options?: WriteOptions,
): Serialized<Encoding>[];
export function tostringlist(...args: unknown[]): (string | Uint8Array)[] {
  return renderPieces('tostringlist', args).filter((piece) => piece.length > 0);
}

/** Prints an element or a tree to standard output, for debugging. */
export function dump(
  element: Element | HasRoot,
  options?: Pick<WriteOptions, 'pretty_print' | 'with_tail'>,
): void {
  const types = { pretty_print: 'boolean', with_tail: 'boolean' } as const;
  [element, options] = bind<NonNullable<typeof options>, [Element]>(
    'dump(elem, [])',
    arguments,
    types,
  );
  const markup = tostring(element, options);
  print(markup.endsWith('\n') ? markup : `${markup}\n`);
}
