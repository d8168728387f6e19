import { expectString, isRecord, wrongType } from '../base/arguments';
import { isBlank } from '../base/node';
import { optionsOf, readOptions, type Checked } from '../base/options';
import { isPromise, type IfAsync } from '../base/promises';
import { bind, bindListener, givenArguments } from '../base/signature';
import { asPath, type FilePath } from '../io/file-path';
import { openSink, type Sink, type WebWritable, type Writer } from '../io/sinks';
import { IncrementalWriter } from '../serialize/xml/incremental';
import {
  expectSpelling,
  expectVersion,
  isUnicode,
  outputEncoding,
  SPELLING_OPTIONS,
  type SpellingOptions,
} from '../serialize/options';
import { ElementNode, iselement, type Element } from '../tree/element';
import type { GivenAttributes, ElementOptions } from '../tree/initialize';
import type { QName } from '../tree/names/qname';
import { expectDoctype } from './render';

/** Options of {@link xmlfile}. */
export interface XMLFileOptions extends SpellingOptions {
  /** The default is UTF-8. With `'unicode'`, a stream gets strings. */
  encoding?: string | null | undefined;
  /** The whitespace for one level of indentation. By default there is no layout. */
  indent?: string | null | undefined;
  /** Ends a stream after the document, and destroys it on failure. By default it stays open. */
  close?: boolean | null | undefined;
  /** `false` hands each part on at once, as a live feed needs. */
  buffered?: boolean | null | undefined;
}

/** Options of {@link XMLFile.write}. */
export interface XMLFileWriteOptions {
  /** `false` leaves out each element's tail. */
  with_tail?: boolean | null | undefined;
  /** Indents each element from the margin and ends its line, where the file has no `indent`. */
  pretty_print?: boolean | null | undefined;
}

/**
 * A document that is being written. For a stream, each method returns a promise: await it, and
 * the stream sets the pace. After any error the document is abandoned, and a path stays as it was.
 */
export interface XMLFile<Wait extends void | Promise<void> = void> {
  /** Writes the XML declaration. An encoding that needs one gets it anyway. Version 1.1 allows control characters. */
  write_declaration(options?: {
    version?: '1.0' | '1.1' | null | undefined;
    standalone?: boolean | null | undefined;
  }): Wait;
  /** Writes a DOCTYPE, such as `'<!DOCTYPE html>'`. */
  write_doctype(doctype: string): Wait;
  /** Writes finished elements, comments, PIs and text. Options may come last. */
  write(...items: (Element | string | XMLFileWriteOptions)[]): Wait;
  /** Opens an element, runs `body` to fill it, and ends it. An async `body` is awaited. */
  element<Result>(tag: string | QName, body: () => Result): IfAsync<Result, Promise<void>, Wait>;
  /** The same, with attributes or an `nsmap`. */
  element<Result>(
    tag: string | QName,
    attrib: GivenAttributes | ElementOptions | null,
    body: () => Result,
  ): IfAsync<Result, Promise<void>, Wait>;
  /** The same, with the arguments of `Element`. */
  element<Result>(
    tag: string | QName,
    attrib: GivenAttributes | null,
    extra: ElementOptions,
    body: () => Result,
  ): IfAsync<Result, Promise<void>, Wait>;
  /** Opens an element, for code that cannot put its content in one function. */
  start(
    tag: string | QName,
    attrib?: GivenAttributes | ElementOptions | null,
    extra?: ElementOptions,
  ): Wait;
  /** Ends the innermost open element. */
  end(): Wait;
  /** Hands on what is buffered. */
  flush(): Wait;
  /** Completes the document. Only now does a path get it. It throws if an element is open. */
  close(): Wait;
  /** Gives the document up. A path keeps its old content. After `close`, it does nothing. */
  abort(): void;
}

type Waiting = Promise<void> | undefined;

const XMLFILE_OPTIONS = optionsOf('xmlfile', {
  encoding: 'string',
  indent: 'string',
  close: 'boolean',
  buffered: 'boolean',
  ...SPELLING_OPTIONS,
});

const BUFFER_SIZE = 32 * 1024;
const READY = Promise.resolve();

class IncrementalFile {
  private readonly writer: IncrementalWriter;
  private readonly sink: Sink;
  private readonly encode: (text: string) => Uint8Array | string;
  private readonly bufferSize: number;
  readonly isStream: boolean;
  private pending: string;
  /** Once the file is closed or has failed, the error that every later call throws. */
  private ending: { error: unknown } | null = null;
  private closing: { result: Waiting } | null = null;

  constructor(destination: unknown, options: Checked<XMLFileOptions>) {
    const { encoding: name = 'utf-8', indent, close, buffered, ...spelling } = options;
    if (!isBlank(indent ?? null)) throw wrongType('The option indent', 'whitespace', indent);
    expectSpelling(spelling);
    const encoding = outputEncoding(name);
    this.writer = new IncrementalWriter(encoding, indent ?? null, spelling);
    this.encode = (text) => (isUnicode(name) ? text : encoding.charset.encode(text));
    this.pending = encoding.charset.signature;
    this.bufferSize = buffered === false ? 0 : BUFFER_SIZE;
    this.isStream = typeof destination !== 'number' && asPath(destination) === null;
    this.sink = openSink(destination, { waitsForStreams: true, closes: close });
  }

  write_declaration(...args: unknown[]): Waiting {
    return this.add(() => {
      const [{ version, standalone }] = bind<{ version: string; standalone: boolean }>(
        'write_declaration([])',
        args,
        {
          version: 'string',
          standalone: 'boolean',
        },
      );
      expectVersion(version);
      return this.writer.declaration(standalone, version === '1.1');
    });
  }

  write_doctype(doctype: string): Waiting {
    return this.add(() => {
      [doctype] = bind('write_doctype(doctype)', arguments);
      expectDoctype(expectString('The doctype', doctype));
      return this.writer.doctype(doctype);
    });
  }

  write(...args: unknown[]): Waiting {
    const items = givenArguments(args);
    return this.add(() => {
      const options = isRecord(items.at(-1)) ? items.pop() : null;
      const types = { with_tail: 'boolean', pretty_print: 'boolean' } as const;
      const { with_tail, pretty_print } = readOptions<XMLFileWriteOptions>('write', options, types);
      const spell = (item: unknown): string => {
        if (iselement(item))
          return this.writer.node(item, with_tail ?? true, pretty_print ?? false);
        if (typeof item === 'string') return this.writer.text(item);
        throw wrongType('What xmlfile writes', 'an Element or a string', item);
      };
      return items.map(spell).join('');
    });
  }

  element(tag: string, ...args: unknown[]): Waiting {
    const body = args.pop();
    const work = (): unknown => {
      if (typeof body !== 'function')
        throw wrongType(
          'The last argument of element',
          'a function',
          body,
          'Or use start and end.',
        );
      void this.start(tag, ...(args as [ElementOptions]));
      return (body as () => unknown)();
    };
    return this.around(work, () => this.end());
  }

  start(...args: ConstructorParameters<typeof ElementNode>): Waiting {
    return this.add(() => this.writer.start(new ElementNode(...args)));
  }

  end(): Waiting {
    bind('end()', arguments, 'It ends the innermost open element.');
    return this.add(() => this.writer.end());
  }

  flush(): Waiting {
    bindListener('flush()', arguments);
    return this.step(() => this.handOn());
  }

  close(): Waiting {
    bindListener('close()', arguments);
    this.closing ??= {
      result: this.step(() => {
        this.writer.finish();
        const waits = [this.handOn(), this.sink.finish()].filter(isPromise);
        return waits.length > 0 ? Promise.all(waits) : undefined;
      }),
    };
    return this.closing.result;
  }

  abort(): void {
    bindListener('abort()', arguments);
    if (!this.closing) this.fail(new Error('The xmlfile was aborted.'));
  }

  /** Runs the user's function and then `after`. If it fails, so does the document. */
  around(work: () => unknown, after: () => Waiting): Waiting {
    let result: unknown;
    try {
      result = work();
    } catch (error) {
      throw this.fail(error);
    }
    if (!isPromise(result)) return after();
    return Promise.resolve(result).then(after, (error) => {
      throw this.fail(error);
    });
  }

  private add(spell: () => string): Waiting {
    return this.step(() => {
      this.pending += spell();
      return this.pending.length >= this.bufferSize ? this.handOn() : undefined;
    });
  }

  private handOn(): Promise<unknown> | undefined {
    const text = this.pending;
    this.pending = '';
    return text === '' ? undefined : this.sink.write(this.encode(text));
  }

  private step(work: () => Promise<unknown> | undefined): Waiting {
    if (this.ending) throw this.ending.error;
    if (this.closing) throw new Error('The xmlfile is closed.');
    let waiting;
    try {
      waiting = work();
    } catch (error) {
      throw this.fail(error);
    }
    if (!waiting) return this.isStream ? READY : undefined;
    const result = waiting.then(
      () => undefined,
      (error) => Promise.reject(this.fail(error) as Error),
    );
    // A caller that does not await gets the error from its next call, not as a crash.
    result.catch(() => undefined);
    return result;
  }

  private fail(error: unknown): unknown {
    if (!this.ending) {
      this.ending = { error };
      void this.sink.abandon();
    }
    return error;
  }
}

/** Opens a file for a document that is written piece by piece. Call `close` to complete it. */
export function xmlfile(destination: FilePath | number, options?: XMLFileOptions): XMLFile;
/** Opens a stream for a document that is written piece by piece. Call `close` to complete it. */
export function xmlfile(
  destination: Writer | WebWritable,
  options?: XMLFileOptions,
): XMLFile<Promise<void>>;
/** Has `body` write a document to a file, and closes it. If `body` throws, a path stays as it was. */
export function xmlfile<Result>(
  destination: FilePath | number,
  ...args:
    [body: (file: XMLFile) => Result] | [options: XMLFileOptions, body: (file: XMLFile) => Result]
): IfAsync<Result, Promise<void>, void>;
/** Has `body` write a document to a stream, and closes it. */
export function xmlfile(
  destination: Writer | WebWritable,
  ...args:
    | [body: (file: XMLFile<Promise<void>>) => unknown]
    | [options: XMLFileOptions, body: (file: XMLFile<Promise<void>>) => unknown]
): Promise<void>;
export function xmlfile(...args: unknown[]): unknown {
  const body =
    typeof args.at(-1) === 'function' ? (args.pop() as (file: unknown) => unknown) : null;
  const [destination, options] = bind<XMLFileOptions, [unknown]>(
    'xmlfile(output_file, [encoding])',
    args,
    XMLFILE_OPTIONS,
  );
  const file = new IncrementalFile(destination, options);
  if (!body) return file;
  const run = (): Waiting =>
    file.around(
      () => body(file),
      () => file.close(),
    );
  // For a stream the result is always a promise, and so every failure is a rejection.
  return file.isStream ? new Promise<void>((resolve) => resolve(run())) : run();
}
