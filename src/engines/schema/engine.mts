/** All that we know of libxml2-wasm. Nothing of it outlives a call, except a few compiled schemas. */
import type { ErrorDetail, XmlDocument, XmlDtd } from 'libxml2-wasm';
import { withDepthLimit, type EngineInput } from '../input.js';
import { Includes, type Language } from './includes.mjs';
import { libxml2 } from './load.mjs';
import { catchPrinted } from './printed.mjs';

/** What is wrong at one place of a document. Some faults have no path. */
export type Fault = Pick<ErrorDetail, 'message' | 'line' | 'xpath'>;

interface Compiled {
  validate(document: XmlDocument): void;
  dispose(): void;
}

/**
 * We free compiled schemas by count. The garbage collector cannot see the engine's memory, and
 * finalizers do not run during a synchronous loop.
 */
const MOST_COMPILED = 32;
/** The least recently used comes first. */
const compiled = new Map<Schema, Compiled>();

const { XML_PARSE_DTDLOAD, XML_PARSE_HUGE, XML_PARSE_NOENT, XML_PARSE_SKIP_IDS } =
  libxml2.ParseOption;

/** Our parser has applied its own limits already. Without the encoding, a DTD misreads all but ASCII. */
const PARSE_OPTIONS = { option: XML_PARSE_HUGE, encoding: 'utf-8' };
/** IDs are for the schema to judge. With a URL, the faults that the engine prints have a line. */
const DOCUMENT_OPTIONS = {
  ...PARSE_OPTIONS,
  option: XML_PARSE_HUGE | XML_PARSE_SKIP_IDS,
  url: 'document',
};
const PRINTED_FAULT = /^(?:document:(\d+): )?.*?validity error : (.*)/;
const LEVEL_OF_ERRORS = 2;
/** The warnings which mean that an entity was left out. Others are harmless, as for a repeated declaration. */
const SKIPPED_ENTITY = /resolve|invalid URI|failed to load|not found|not defined/i;

/** The engine has one list of providers for all its users, so ours answers only while we compile. */
let readInclude: ((name: string) => string) | null = null;
libxml2.xmlRegisterInputProvider({
  match: () => readInclude !== null,
  open: (name) => libxml2.openBuffer(Buffer.from(readInclude?.(name) ?? '')),
  read: libxml2.readBuffer,
  close: (handle) => (libxml2.closeBuffer(handle), true),
});

/** Parses with external entities, none of which may be left out. */
function readWithEntities(markup: string, option: number, url?: string): XmlDocument {
  const document = libxml2.XmlDocument.fromString(markup, {
    option: option | XML_PARSE_NOENT,
    url,
  });
  const skipped = document.warnings.filter(({ message }) => SKIPPED_ENTITY.test(message));
  if (skipped.length === 0) return document;
  document.dispose();
  throw new libxml2.XmlParseError(skipped[0].message, skipped);
}

/** The engine reads a DTD's own includes only while it reads a document, so this one refers to it. */
function readDtd(url: string): XmlDocument {
  const markup = `<!DOCTYPE _ [<!ENTITY % _ SYSTEM "${url}">%_;]><_/>`;
  return readWithEntities(markup, XML_PARSE_DTDLOAD);
}

/** Runs work during which the engine can load files. It only warns of one that fails, so we throw afterwards. */
function loadingWith(read: (url: string) => string, work: () => void): void {
  const failures: unknown[] = [];
  const outer = readInclude;
  readInclude = (url) => {
    try {
      return read(url);
    } catch (error) {
      failures.push(error);
      return '';
    }
  };
  try {
    work();
  } catch (error) {
    failures.push(error);
  } finally {
    readInclude = outer;
  }
  if (failures.length > 0) throw failures[0];
}

function readDocument(markup: string): XmlDocument {
  try {
    return libxml2.XmlDocument.fromString(markup, DOCUMENT_OPTIONS);
  } catch (cause) {
    // The schema has not been asked, so "invalid" could be wrong.
    const reason = withDepthLimit((cause as Error).message.trim());
    throw new Error(`Cannot validate a document that libxml2 does not read: ${reason}`, { cause });
  }
}

function faultsIn(printed: readonly string[]): Fault[] {
  return printed.flatMap((text) => {
    const [, line = 0, message] = PRINTED_FAULT.exec(text) ?? [];
    return message ? [{ message, line: Number(line) }] : [];
  });
}

const COMPILERS: Record<Language, (source: XmlDocument) => Compiled> = {
  XMLSchema: (source) => libxml2.XsdValidator.fromDoc(source),
  RelaxNG: (source) => libxml2.RelaxNGValidator.fromDoc(source),
  DTD: (source) => new libxml2.DtdValidator(source.dtd as XmlDtd),
};

function compile(language: Language, text: string, url: string): Compiled {
  // The document is freed with the validator, which points into it.
  const source =
    language === 'DTD'
      ? readDtd(url)
      : libxml2.XmlDocument.fromString(text, { ...PARSE_OPTIONS, url });
  try {
    const validator = COMPILERS[language](source);
    return {
      validate: (document) => validator.validate(document),
      dispose: () => [validator, source].forEach((each) => each.dispose()),
    };
  } catch (error) {
    source.dispose();
    throw error;
  }
}

/** The engine's complaints about a schema, each with its place. */
export function describeFailure(error: unknown): string {
  if (!(error instanceof libxml2.XmlLibError)) return (error as Error).message;
  const describe = ({ message, file, line }: ErrorDetail): string =>
    message.trim() + (file ? ` (${file}, line ${line})` : '');
  return error.details.map(describe).join('\n');
}

/** A schema. It is compiled again if it has been dropped from the cache. */
export class Schema {
  private readonly includes: Includes;

  constructor(
    private readonly language: Language,
    private readonly input: EngineInput,
  ) {
    this.includes = new Includes(language, input, (text, url) => this.expandEntities(text, url));
    this.use();
  }

  /** What is wrong with a document. An invalid one has at least one fault. */
  check(markup: string): Fault[] {
    const validator = this.use();
    const document = readDocument(markup);
    const printed: string[] = [];
    try {
      catchPrinted(printed, () => validator.validate(document));
      return [];
    } catch (error) {
      if (error instanceof RangeError)
        throw new Error('Cannot validate a document that nests too deeply for this schema.', {
          cause: error,
        });
      if (!(error instanceof libxml2.XmlLibError)) throw error;
      const reported = error.details.filter(({ level }) => level >= LEVEL_OF_ERRORS);
      const faults = [...reported, ...faultsIn(printed)];
      return faults.length > 0 ? faults : [{ message: 'The document is not valid.', line: 0 }];
    } finally {
      document.dispose();
    }
  }

  private use(): Compiled {
    const validator = compiled.get(this) ?? this.compileWithIncludes();
    compiled.delete(this);
    compiled.set(this, validator);
    if (compiled.size > MOST_COMPILED) {
      const [[oldest, unused]] = compiled;
      compiled.delete(oldest);
      unused.dispose();
    }
    return validator;
  }

  private compileWithIncludes(): Compiled {
    const { language, includes, input } = this;
    let validator: Compiled | undefined;
    const work = (): void => {
      validator = compile(language, includes.textOf(input.url), input.url);
    };
    try {
      catchPrinted([], () => loadingWith((url) => includes.textOf(url), work));
      includes.expectNoneSkipped();
      return validator as Compiled;
    } catch (error) {
      validator?.dispose();
      throw error;
    }
  }

  private expandEntities(text: string, url: string): string {
    let expanded = '';
    const work = (): void => {
      const document = readWithEntities(text, 0, url);
      expanded = document.root.toString({ format: false });
      document.dispose();
    };
    loadingWith((entity) => this.includes.entityAt(entity), work);
    return expanded;
  }
}
