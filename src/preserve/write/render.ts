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
import { declarationOf, type EncodingClaim, writeProlog } from './prolog';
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

function expectSameDefault(top: Top, { default_namespace: wanted }: WriteSettings): void {
  if (!wanted) return;
  if (isUnresolved(top.element, new Lookups(top))) throw needsNamespaces('default_namespace');
  if (wanted !== uriOfPrefix(top.element, '', new Lookups(top)))
    throw new TypeError(
      'With preserve, prefixes stay as they are, so default_namespace cannot change them.',
    );
}

/** The encoding of the output, and all that follows from it. */
class OutputForm {
  readonly claim: EncodingClaim;
  /** For new text, and for what is copied from the source. */
  readonly escaper: Escaper;
  readonly sourceEscaper: Escaper;
  /** The byte order mark to start with, or `''`. */
  readonly mark: string;
  readonly encoder: { encode(text: string): Uint8Array };

  constructor({ document, whole }: PreservedContext, settings: WriteSettings, isString: boolean) {
    const source = whole ? sourceEncoding(document) : null;
    const encoding = chooseEncoding(source, settings);
    const { name, charset } = encoding;
    const isKept = encoding === source;
    const bytes = isKept ? document.bytes : null;
    this.encoder = bytes ?? charset;
    // A string has no encoding, so its declaration stays as it is.
    const needsDeclaration = charset.id !== 'utf8' && charset.id !== 'ascii';
    this.claim = { name, isNew: !isKept && !isString, needsDeclaration };

    const strict = isString ? null : repertoireOf(encoding);
    // A character that the encoding's standard lacks may stay where the file has it. New text gets a reference.
    const tolerates = (character: string, before: string): boolean =>
      Boolean(strict?.has(character, before) || bytes?.holds(character, before));
    this.escaper = new Escaper(
      strict && { ...strict, tolerates },
      settings.errors,
      document.isXml11,
    );
    this.sourceEscaper = new Escaper(strict && { ...strict, has: tolerates });

    const keepsMark =
      whole && document.hasByteOrderMark && (isString || (isKept && charset.has === null));
    const isNewBytes = !isString && !(isKept && document.encoding);
    this.mark = keepsMark ? BYTE_ORDER_MARK : isNewBytes ? charset.signature : '';
  }
}

/** What the output's DOCTYPE lets the writer keep of the source's entities and defaults. */
function dtdRulesFor(
  { document, whole, isExcerpt }: PreservedContext,
  { standalone, doctype }: WriteSettings,
): Pick<WriterSetup, 'keepsDtd' | 'keepsUnreadOf'> {
  // A standalone document cannot rely on declarations outside it.
  const losesOuterDtd = standalone === true && document.needsUnreadDtd;
  const keepsUnreadOf = (other: SourceDocument): boolean => {
    if (losesOuterDtd) return false;
    if (doctype !== undefined) return hasSameDtd(other, doctype);
    return (
      (whole !== null || isExcerpt) &&
      (other === document || hasSameDtd(other, doctypeOf(document)))
    );
  };
  return { keepsDtd: whole !== null && doctype === undefined && !losesOuterDtd, keepsUnreadOf };
}

/**
 * Writes an element in the spelling of its source. `isString` says that no bytes are wanted.
 * With a `path` down to a descendant, the siblings of the elements on that path are left out.
 *
 * The encoding is chosen first, since it decides how new text is escaped. Copied text is fitted to it
 * last, since only the finished prolog tells the version of XML.
 */
export function renderPreserved(
  given: Top,
  context: PreservedContext,
  settings: WriteSettings,
  isString: boolean,
  path: readonly Element[] = [],
): Rendering {
  expectSameDefault(given, settings);
  const { document, whole } = context;
  const form = new OutputForm(context, settings, isString);
  const { escaper, claim } = form;
  const top = settings.pretty_print ? indentedCopy(given) : given;

  const compose = (faults: SourceFaults): Composed => {
    const around = whole && new Surroundings(document, whole, escaper, faults);
    const prolog = writeProlog(document, around, settings, claim);
    const setup = {
      document,
      escaper,
      faults,
      shortEmptyElements: settings.short_empty_elements ?? true,
      emptyTagSpace: settings.empty_tag_space,
      tagFormat: whole?.tagFormat ?? null,
      ...dtdRulesFor(context, settings),
    };
    const body = writePreserved(top, path, setup);
    const tail = settings.with_tail === false ? '' : spellTail(given.element, setup);
    const added = spellAround(
      whole === given.record ? null : given.record,
      escaper,
      document.newline,
    );
    const rest = added.before + body + tail + (around?.after() ?? '') + added.after;
    const lacksLineEnd = settings.pretty_print && !/[\r\n]$/.test(rest);
    return { prolog, rest: lacksLineEnd ? rest + document.newline : rest };
  };
  // Faults are written back only for a whole document in its own encoding.
  const { prolog, rest } =
    whole && path.length === 0 && !claim.isNew
      ? composeWithFaults(document, compose, !isString)
      : compose(new SourceFaults(document.text, []));

  const fit = (markup: string): string => fitToOutput(markup, document, prolog, form);
  const text = form.mark + recode(fit(prolog), fit(rest), form.sourceEscaper, document.newline);
  return { chunks: [text], toBytes: () => [form.encoder.encode(text)] };
}
