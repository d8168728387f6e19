/** All that we know of libxml2-wasm. Nothing of it outlives a call, except a few compiled schemas. */
import type { ErrorDetail, XmlDocument, XmlDtd } from 'libxml2-wasm';
import type { EngineInput } from '../input.js';

const libxml2 = await import('libxml2-wasm').catch((cause: NodeJS.ErrnoException) => {
  if (cause.code !== 'ERR_MODULE_NOT_FOUND') throw cause;
  throw new Error('xml-etree/schema needs its engine. Run: npm install libxml2-wasm', { cause });
});

export type Language = 'XMLSchema' | 'RelaxNG' | 'DTD';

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

/** Our parser has applied its own limits already. */
const PARSE_OPTIONS = { option: libxml2.ParseOption.XML_PARSE_HUGE };
const LEVEL_OF_ERRORS = 2;

/** The engine has one list of providers for all its users, so ours answers only while we compile. */
let readInclude: ((name: string) => string) | null = null;
libxml2.xmlRegisterInputProvider({
  match: () => readInclude !== null,
  open: (name) => libxml2.openBuffer(Buffer.from(readInclude?.(name) ?? '')),
  read: libxml2.readBuffer,
  close: (handle) => (libxml2.closeBuffer(handle), true),
});

/** The engine reads a DTD's own includes only while it reads a document, so this one refers to it. */
function readDtd(url: string): XmlDocument {
  const { XML_PARSE_DTDLOAD, XML_PARSE_NOENT } = libxml2.ParseOption;
  const markup = `<!DOCTYPE _ [<!ENTITY % _ SYSTEM "${url}">%_;]><_/>`;
  return libxml2.XmlDocument.fromString(markup, { option: XML_PARSE_DTDLOAD | XML_PARSE_NOENT });
}

const COMPILERS: Record<Language, (source: XmlDocument) => Compiled> = {
  XMLSchema: (source) => libxml2.XsdValidator.fromDoc(source),
  RelaxNG: (source) => libxml2.RelaxNGValidator.fromDoc(source),
  DTD: (source) => new libxml2.DtdValidator(source.dtd as XmlDtd),
};

function compile(language: Language, { text, url }: EngineInput): Compiled {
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
  /** What it includes, as it was when first read. */
  private readonly includes = new Map<string, string>();

  constructor(
    private readonly language: Language,
    private readonly input: EngineInput,
  ) {
    this.use();
  }

  /** What is wrong with a document, or `null` if it is valid. */
  check(markup: string): ErrorDetail[] | null {
    const validator = this.use();
    let document: XmlDocument | undefined;
    try {
      document = libxml2.XmlDocument.fromString(markup, PARSE_OPTIONS);
      validator.validate(document);
      return null;
    } catch (error) {
      if (!(error instanceof libxml2.XmlLibError)) throw error;
      return error.details.filter(({ level }) => level >= LEVEL_OF_ERRORS);
    } finally {
      document?.dispose();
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

  /** Errors in reading includes are thrown afterwards: the engine only warns, and cannot pass one on. */
  private compileWithIncludes(): Compiled {
    const failures: unknown[] = [];
    readInclude = (name) => {
      try {
        if (!this.includes.has(name)) this.includes.set(name, this.input.read(name));
      } catch (error) {
        failures.push(error);
      }
      return this.includes.get(name) ?? '';
    };
    try {
      const validator = compile(this.language, this.input);
      if (failures.length === 0) return validator;
      validator.dispose();
    } catch (error) {
      failures.push(error);
    } finally {
      readInclude = null;
    }
    throw failures[0];
  }
}
