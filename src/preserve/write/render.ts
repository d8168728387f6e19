import { BYTE_ORDER_MARK } from '../../base/characters';
import { familyOf, findCharset, isWide, UTF8 } from '../../encoding/charset';
import { declaredValue } from '../../parse/check/prolog';
import { Escaper } from '../../serialize/escaper';
import {
  isUnicode,
  outputEncoding,
  type OutputEncoding,
  type Rendering,
  repertoireOf,
  type WriteSettings,
} from '../../serialize/options';
import { spellAround } from '../../serialize/xml/plain';
import { indentedCopy } from '../../serialize/xml/pretty';
import { cannotWrite } from '../../tree/describe';
import { type DocumentRecord, recordOf } from '../../tree/document-record';
import type { Element } from '../../tree/element';
import { Lookups } from '../../tree/names/lookups';
import { uriOfPrefix } from '../../tree/names/prefixes';
import { isUnresolved, needsNamespaces } from '../../tree/names/unresolved';
import type { Top } from '../../tree/top';
import type { SourceDocument } from '../record/source-document';
import { sourceNodeOf } from '../record/source-node';
import { doctypeOf, hasSameDtd, unreadAfter } from '../record/unread';
import { UnreadReferences } from '../spelling/unread-references';
import { declarationOf, writeProlog } from './prolog';
import { recode } from './recode';
import { type Composed, composeWithFaults } from './recovered';
import { SourceFaults } from './source-faults';
import { Surroundings } from './surroundings';
import { fitToOutput } from './versions';
import { writePreserved, type WriterSetup } from './writer';

/** The preserved document whose style an element is written in. */
export interface PreservedContext {
  document: SourceDocument;
  /** Its record, if the element is its root, so that all around the root is written too. */
  whole: DocumentRecord | null;

  /** Whether the element is quoted from its document, and makes no claim to be one itself. */
  isExcerpt: boolean;
}

/** The tree's document, or else the element's own, or that of the nearest ancestor which has one. */
export function preservedContextOf(top: Top): PreservedContext | null {
  const { element, parent, record } = top;
  if (record?.source)
    return { document: record.source as SourceDocument, whole: record, isExcerpt: false };
  for (const each of new Lookups(top).lineage(element)) {
    const sourceNode = sourceNodeOf(each);
    if (!sourceNode) continue;
    const whole = !parent && !sourceNode.parent ? recordOf(element) : null;
    return { document: sourceNode.document, whole, isExcerpt: !whole && !record };
  }
  return null;
}

/** The encoding of the bytes that were read, or that a string's declaration names. */
function sourceEncoding(document: SourceDocument): OutputEncoding | null {
  if (document.encoding) return document.encoding;
  const name = declaredValue(declarationOf(document), 'encoding') ?? 'UTF-8';
  const charset = findCharset(name);
  return charset && { name, charset };
}

const isUtf = ({ charset }: OutputEncoding): boolean =>
  charset.has === null || charset.id === 'ascii';

/** The encoding to write in. It is the source's own object if that is kept. */
function chooseEncoding(source: OutputEncoding | null, settings: WriteSettings): OutputEncoding {
  if (settings.encoding === undefined || isUnicode(settings.encoding)) {
    // Without its declaration, a legacy encoding could not be read.
    const isReadable = source && (settings.xml_declaration !== false || isUtf(source));
    return isReadable ? source : { name: 'UTF-8', charset: UTF8 };
  }
  const asked = outputEncoding(settings.encoding);
  const isSame =
    source &&
    (asked.charset.signature
      ? isWide(asked.charset) && familyOf(asked.charset) === familyOf(source.charset)
      : asked.charset.id === source.charset.id);
  return isSame ? source : asked;
}

function spellTail(element: Element, { escaper, document, keepsUnreadOf }: WriterSetup): string {
  const spell = (text: unknown): string =>
    escaper.text(text, 'its tail').replaceAll('\n', document.newline);
  try {
    const sourceNode = sourceNodeOf(element);
    if (!sourceNode || typeof element.tail !== 'string') return spell(element.tail);
    const unread = new UnreadReferences(keepsUnreadOf);
    unread.release(unreadAfter(sourceNode), sourceNode.document);
    return unread.spell(element.tail, spell).join('');
  } catch (error) {
    throw cannotWrite(element, error);
  }
}

/**
 * Writes an element in the spelling of its source. `isString` says that no bytes are wanted.
 * With a `path` down to a descendant, the siblings of the elements on that path are left out.
 */
export function renderPreserved(
  given: Top,
  { document, whole, isExcerpt }: PreservedContext,
  settings: WriteSettings,
  isString: boolean,
  path: readonly Element[] = [],
): Rendering {
  const { element, record } = given;
  const isWhole = whole !== null;
  const { default_namespace: wanted } = settings;
  if (wanted && isUnresolved(element, new Lookups(given)))
    throw needsNamespaces('default_namespace');
  if (wanted && wanted !== uriOfPrefix(element, '', new Lookups(given))) {
    throw new TypeError(
      'With preserve, prefixes stay as they are, so default_namespace cannot change them.',
    );
  }
  const source = isWhole ? sourceEncoding(document) : null;
  const encoding = chooseEncoding(source, settings);
  const { charset } = encoding;
  const isKept = encoding === source;
  const bytes = isKept ? document.bytes : null;
  const strict = isString ? null : repertoireOf(encoding);
  // A character that the encoding's standard lacks may stay where the file has it. New text gets a reference.
  const tolerates = (character: string, before: string): boolean =>
    Boolean(strict?.has(character, before) || bytes?.holds(character, before));
  const escaper = new Escaper(
    strict && { ...strict, tolerates },
    settings.errors,
    document.isXml11,
  );
  const sourceEscaper = new Escaper(strict && { ...strict, has: tolerates });

  const claim = {
    name: encoding.name,
    // A string has no encoding, so its declaration stays as it is.
    isNew: !isKept && !isString,
    needsDeclaration: charset.id !== 'utf8' && charset.id !== 'ascii',
  };
  // A standalone document cannot rely on declarations outside it.
  const losesOuterDtd = settings.standalone === true && document.needsUnreadDtd;
  const keepsUnreadOf = (other: SourceDocument): boolean => {
    if (losesOuterDtd) return false;
    if (settings.doctype !== undefined) return hasSameDtd(other, settings.doctype);
    if (isWhole || isExcerpt) return other === document || hasSameDtd(other, doctypeOf(document));
    return false;
  };
  const top = settings.pretty_print ? indentedCopy(given) : given;
  const compose = (faults: SourceFaults): Composed => {
    const around = whole && new Surroundings(document, whole, escaper, faults);
    const prolog = writeProlog(document, around, settings, claim);
    const setup = {
      document,
      escaper,
      faults,
      keepsDtd: isWhole && settings.doctype === undefined && !losesOuterDtd,
      keepsUnreadOf,
      shortEmptyElements: settings.short_empty_elements ?? true,
      emptyTagSpace: settings.empty_tag_space,
      tagFormat: whole?.tagFormat ?? null,
    };
    const body = writePreserved(top, path, setup);
    const tail = settings.with_tail === false ? '' : spellTail(element, setup);
    const added = spellAround(whole === record ? null : record, escaper, document.newline);
    const rest = added.before + body + tail + (around?.after() ?? '') + added.after;
    const lacksLineEnd = settings.pretty_print && !/[\r\n]$/.test(rest);
    return { prolog, rest: lacksLineEnd ? rest + document.newline : rest };
  };
  // Faults are written back only for a whole document in its own encoding.
  const { prolog, rest } =
    isWhole && path.length === 0 && (isKept || isString)
      ? composeWithFaults(document, compose, !isString)
      : compose(new SourceFaults(document.text, []));

  const keepsMark =
    isWhole && document.hasByteOrderMark && (isString || (isKept && charset.has === null));
  const isNewBytes = !isString && !(isKept && document.encoding);
  const mark = keepsMark ? BYTE_ORDER_MARK : isNewBytes ? charset.signature : '';
  const fit = (markup: string): string =>
    fitToOutput(markup, document, prolog, { escaper, sourceEscaper });
  const text = mark + recode(fit(prolog), fit(rest), sourceEscaper, document.newline);
  return {
    chunks: [text],
    toBytes: () => [(bytes ?? charset).encode(text)],
  };
}
