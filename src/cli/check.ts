/** The command `check`. */
import { dirname, extname, resolve, sep } from 'node:path';
import { api, readPieces } from '../core';
import type { Validator } from '../engines/schema/index.mjs' with { 'resolution-mode': 'import' };
import type { ParseError } from '../index';
import type { Invocation } from './command-line';
import { causeOf, forEachFile, printFault, report, Status } from './failures';
import { readOptionsFor, readTree, sourceOf } from './input';

const RELAX_NG = '{http://relaxng.org/ns/structure/1.0}';
const XML_SCHEMA = '{http://www.w3.org/2001/XMLSchema}schema';

function languageOf(file: string): 'XMLSchema' | 'RelaxNG' | 'DTD' {
  const extension = extname(file).toLowerCase();
  if (extension === '.dtd') return 'DTD';
  if (extension === '.rnc')
    throw new Error("RELAX NG's compact syntax cannot be read. Convert it to a .rng file.");
  const { tag } = api.parse(file, { resolve_namespaces: true }).getroot();
  if (tag === XML_SCHEMA) return 'XMLSchema';
  if (tag.startsWith(RELAX_NG)) return 'RelaxNG';
  throw new Error(`This is no XML Schema, RELAX NG schema or .dtd file. Its root is ${tag}.`);
}

async function loadSchema(file: string, { locations }: Invocation): Promise<Validator> {
  const language = languageOf(file);
  const engine = await import('../engines/schema/index.mjs');
  // A schema in the working folder may include any file there, such as ../common/types.xsd.
  const isInWorkingFolder = resolve(file).startsWith(resolve('.') + sep);
  return engine[language]({ file, base_dir: isInWorkingFolder ? '.' : dirname(file), locations });
}

/** Reads a file of any size, since it builds no tree, and gives the repairs. */
function streamThrough(file: string, invocation: Invocation): readonly ParseError[] {
  const { recover, resolve_namespaces } = readOptionsFor(invocation);
  const parser = new api.XMLParser({ target: {}, recover, resolve_namespaces });
  // As for an edit, an entity from another file is no fault.
  const call = parser._open({ unread: 'kept' });
  for (const piece of readPieces(sourceOf(file), call.reader)) call.feed(piece);
  call.close();
  return parser.error_log;
}

function reportRepairs(file: string, repairs: readonly ParseError[]): Status {
  for (const repair of repairs) printFault(file, repair.position, causeOf(repair));
  return repairs.length > 0 ? Status.badDocument : Status.success;
}

function checkFile(file: string, invocation: Invocation, schema: Validator | null): Status {
  if (!schema) return reportRepairs(file, streamThrough(file, invocation));
  const tree = readTree(file, invocation);
  if (tree.error_log.length > 0) return reportRepairs(file, tree.error_log);
  if (schema.validate(tree)) return Status.success;
  for (const { element, message } of schema.error_log) {
    const place = api.locate(element);
    printFault(file, place && [place.line, place.column], message);
  }
  return Status.badDocument;
}

export async function checkFiles(invocation: Invocation): Promise<Status> {
  let schema: Validator | null = null;
  try {
    if (invocation.schema !== undefined) schema = await loadSchema(invocation.schema, invocation);
  } catch (error) {
    // Status 1 would blame the documents.
    report(error, invocation.schema);
    return Status.trouble;
  }
  return forEachFile(invocation.files, (file) => checkFile(file, invocation, schema));
}
