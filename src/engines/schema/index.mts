/**
 * `xml-etree/schema`: validation with XML Schema, RELAX NG and DTDs. It needs the package `libxml2-wasm`.
 *
 * @packageDocumentation
 */
import { bind, callable, topOf, writeAsRead, type Top } from '../../core.js';
import type { Element, ElementTree, FilePath } from '../../index.js';
import { EngineInput } from '../input.js';
import { describeFailure, Schema } from './engine.mjs';
import { elementsByLine } from './fault-lines.mjs';
import type { Language } from './includes.mjs';
import { NodePaths } from './node-paths.mjs';

/** One way in which a document breaks its schema. */
export interface LogEntry {
  /** libxml2's message, the same that lxml gives. */
  readonly message: string;
  /** The element in your tree, not a copy. For an attribute or a text, it is the one that holds it. */
  readonly element: Element;
  /** Its line in the source, or `null` if it was not read from one. */
  readonly line: number | null;
}

/** What `assertValid` throws. */
export class DocumentInvalid extends Error {
  override name = 'DocumentInvalid';

  /** @param error_log - Every fault that was found. The message describes the first. */
  constructor(readonly error_log: readonly LogEntry[]) {
    const [{ message, line } = { message: 'The document is not valid', line: null }] = error_log;
    super(line === null ? message : `${message} (line ${line})`);
  }
}

/** A schema is not valid, or something that it includes cannot be read. */
export class SchemaParseError extends Error {
  override name = 'SchemaParseError';
}

/** Where a schema and its includes are. */
export interface SchemaOptions {
  /** The schema's file, in place of a tree. */
  file?: FilePath | null | undefined;
  /** The folder that includes must be inside. The default is the schema's own, or else the working folder. */
  base_dir?: FilePath | null | undefined;
  /** Local copies, which are read in place of these URLs. A copy may be outside `base_dir`. */
  locations?: Readonly<Record<string, FilePath>> | ReadonlyMap<string, FilePath> | null | undefined;
}

/** A compiled schema. Its memory is freed for you. */
export interface Validator {
  /** What the latest validation has found. */
  readonly error_log: readonly LogEntry[];
  /**
   * Whether the tree, or the element as a document of its own, is valid. It throws if no verdict
   * can be given, as for a reference to an entity that was not read.
   */
  validate(document: Element | ElementTree): boolean;
  /** Throws {@link DocumentInvalid} unless it is valid. */
  assertValid(document: Element | ElementTree): void;
}

/** Makes a {@link Validator}, with or without `new`. It throws a {@link SchemaParseError} for a bad schema. */
export interface ValidatorConstructor<Source = Element | ElementTree | SchemaOptions> {
  new (schema: Source, options?: SchemaOptions): Validator;
  (schema: Source, options?: SchemaOptions): Validator;
}

function compile(language: Language, args: unknown[]): Schema {
  const input = new EngineInput(language, args, 'etree', language !== 'DTD');
  try {
    return new Schema(language, input);
  } catch (cause) {
    throw new SchemaParseError(describeFailure(cause), { cause });
  }
}

function markupOf(top: Top): string {
  try {
    return writeAsRead(top);
  } catch (cause) {
    const message = (cause as Error).message
      .replace(/^Cannot write/, 'Cannot validate')
      .replace(/, so it can be written only .*? DOCTYPE/, '');
    throw new TypeError(message, { cause });
  }
}

function findFaults(schema: Schema, top: Top): LogEntry[] {
  const markup = markupOf(top);
  const faults = schema.check(markup);
  if (faults.length === 0) return [];

  const paths = new NodePaths(top.element);
  const elements: Element[] = [];
  writeAsRead(top, (element, parent, name) => {
    paths.add(element, parent, name);
    elements.push(element);
  });
  const byLine = elementsByLine(schema, markup, faults, elements);
  return faults.map((fault) => {
    const element = byLine.get(fault) ?? paths.find(fault.xpath);
    return { message: fault.message.trim(), element, line: element.sourceline };
  });
}

function validatorFor<Source>(language: Language): ValidatorConstructor<Source> {
  class LanguageValidator implements Validator {
    error_log: readonly LogEntry[] = [];
    readonly #schema: Schema;

    constructor(...args: unknown[]) {
      this.#schema = compile(language, args);
    }

    validate(document: Element | ElementTree): boolean {
      [document] = bind('validate(etree)', arguments);
      const top = topOf('The document', document);
      // If no verdict can be given, the log must not show the faults of an earlier document.
      this.error_log = [];
      this.error_log = findFaults(this.#schema, top);
      return this.error_log.length === 0;
    }

    assertValid(document: Element | ElementTree): void {
      [document] = bind('assertValid(etree)', arguments);
      if (!this.validate(document)) throw new DocumentInvalid(this.error_log);
    }
  }
  return callable(language, LanguageValidator);
}

/** An XML Schema 1.0, from a tree or `{ file }`. */
export const XMLSchema: ValidatorConstructor = validatorFor('XMLSchema');
/** A RELAX NG schema in XML syntax, from a tree or `{ file }`. */
export const RelaxNG: ValidatorConstructor = validatorFor('RelaxNG');
/** A DTD, from `{ file }`. */
export const DTD: ValidatorConstructor<SchemaOptions> = validatorFor('DTD');
