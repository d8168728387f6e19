import { bind } from '../base/signature';
import { openSink, type Destination } from '../io/sinks';
import { readPieces, type Source } from '../io/sources';
import type { InputOptions } from '../parse/parser-options';
import { expectData, XMLParser, type Bytes } from '../parse/xml-parser';
import { C14N_OPTIONS, C14NWriterTarget, type C14NOptions } from '../serialize/c14n/target';

/** Options of {@link canonicalize}. */
export interface CanonicalizeOptions extends C14NOptions, InputOptions {
  /** The document, as a string or bytes. */
  xml_data?: string | Bytes | null | undefined;
  /** Where to read the document from, in place of `xml_data`. */
  from_file?: Source | null | undefined;
  /** Where to write the result, in place of returning it. A writer gets strings. */
  out?: Destination | null | undefined;
}

const BUFFER_SIZE = 64 * 1024;

/** Writes a document to `out` as Canonical XML 2.0, and returns `null`. */
export function canonicalize(options: CanonicalizeOptions & { out: Destination }): null;
/** Writes a document to `out` as Canonical XML 2.0, and returns `null`. */
export function canonicalize(
  xml_data: string | Bytes | null,
  options: CanonicalizeOptions & { out: Destination },
): null;
/** A document as Canonical XML 2.0, in which equal documents are equal strings. */
export function canonicalize(
  xml_data: string | Bytes | CanonicalizeOptions | null,
  options?: CanonicalizeOptions,
): string;
export function canonicalize(...args: unknown[]): string | null {
  const types = {
    ...C14N_OPTIONS,
    xml_data: 'any',
    from_file: 'any',
    out: 'any',
    encoding: 'string',
    limits: 'object',
  } as const;
  const [{ xml_data, from_file, out, encoding, limits, ...options }] = bind<CanonicalizeOptions>(
    'canonicalize([xml_data])',
    args,
    types,
  );
  if (xml_data === undefined && from_file === undefined) {
    throw new TypeError('canonicalize needs a document: a string, bytes, or { from_file }.');
  }
  if (xml_data !== undefined && from_file !== undefined)
    throw new TypeError('canonicalize takes xml_data or from_file, not both.');

  let pending = '';
  const write = (text: string): void => {
    pending += text;
    if (!sink || pending.length < BUFFER_SIZE) return;
    void sink.write(pending);
    pending = '';
  };
  const parser = new XMLParser({
    target: new C14NWriterTarget(write, options),
    encoding,
    limits,
  })._open({ unread: 'refused' });
  const sink = out === undefined ? null : openSink(out, {});
  try {
    for (const piece of xml_data === undefined
      ? readPieces(from_file, parser.reader)
      : [expectData(xml_data)])
      parser.feed(piece);
    parser.close();
    if (!sink) return pending;
    if (pending !== '') void sink.write(pending);
    void sink.finish();
    return null;
  } catch (error) {
    void sink?.abandon();
    throw error;
  }
}
