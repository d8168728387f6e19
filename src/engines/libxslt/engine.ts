/** libxslt as an {@link Engine}: one instance for the process, and the stylesheets that are compiled in it. */
import type { EngineInput } from '../input';
import type { Engine, Job, Output } from '../transform/engine';
import { Attempt } from './attempt';
import { MEBIBYTE, type Pointer } from './heap';
import { Library, type Version } from './library';
import { asLxmlString } from './output';
import { expressionFor } from './parameters';

/** Users free nothing, and finalizers do not run in a busy loop. So only this many stay compiled. */
const MOST_COMPILED = 32;
/** WebAssembly's memory never shrinks, so an instance that has grown past this is replaced. */
const MOST_KEPT_MEMORY = 256 * MEBIBYTE;

interface Instance {
  library: Library;
  /** The one that was used longest ago is first. */
  compiled: Map<EngineInput, Pointer>;
}

/** The reader that first compiled a stylesheet. It remembers each file, so compiling again gives the same. */
const readerOf = new WeakMap<EngineInput, Job['read']>();
let instance: Instance | null = null;
let current: Attempt | null = null;

const tooDeep = (cause?: unknown): Error =>
  new Error('The stylesheet or the document nests too deeply. Is there an endless recursion?', {
    cause,
  });

/** Calls the engine. `work` gives nothing if the engine has reported a failure. */
function during<Value>(attempt: Attempt, work: (instance: Instance) => Value | null): Value {
  let value: Value | null;
  current = attempt;
  try {
    instance ??= { library: new Library(() => current as Attempt), compiled: new Map() };
    value = work(instance);
    if (instance.library.hasOverflowed()) throw tooDeep();
  } catch (error) {
    instance = null;
    throw /call stack/.test((error as Error).message) ? tooDeep(error) : error;
  } finally {
    current = null;
  }
  if (!value || attempt.hasFault) throw attempt.error();
  return value;
}

/** libxslt would run a later version without complaint, and leave out what it does not know. */
function refuseLaterVersions(versions: Version[], attempt: Attempt): void {
  const later = versions.find(({ version }) => Number(version) >= 2);
  if (!later) return;
  const cause = `${later.url} is in XSLT ${later.version}, and xml-etree/libxslt runs only XSLT 1.0.`;
  attempt.fail(new Error(`${cause} Use xml-etree/xslt.`));
}

function compileIn(library: Library, stylesheet: EngineInput, attempt: Attempt): Pointer | null {
  attempt.willParse(stylesheet);
  const document = library.parseStylesheet(stylesheet);
  if (!document) return null;
  // Its own version is read first, since that explains any errors in compiling it.
  refuseLaterVersions([library.versionOf(document)], attempt);
  const pointer = library.compile(document);
  if (!pointer) return null;
  refuseLaterVersions(library.versionsIn(pointer), attempt);
  if (!attempt.hasFault) return pointer;
  library.freeStylesheet(pointer);
  return null;
}

function compiledForm(stylesheet: EngineInput): Pointer {
  const attempt = new Attempt(readerOf.get(stylesheet) as Job['read'], () => undefined);
  return during(attempt, ({ library, compiled }) => {
    const pointer = compiled.get(stylesheet) ?? compileIn(library, stylesheet, attempt);
    if (!pointer) return null;
    compiled.delete(stylesheet);
    compiled.set(stylesheet, pointer);
    if (compiled.size > MOST_COMPILED) {
      const [[oldest, unused]] = compiled;
      compiled.delete(oldest);
      library.freeStylesheet(unused);
    }
    return pointer;
  });
}

function compile(job: Job): void {
  readerOf.set(job.stylesheet, (url) => job.read(url));
  compiledForm(job.stylesheet);
}

function run(job: Job): Output {
  const parameters = job.parameters.flatMap((each) => [each[0], expressionFor(each)]);
  const source = { text: job.source.doctype + job.source.text, url: job.source.url };
  const pointer = compiledForm(job.stylesheet);
  const attempt = new Attempt(
    (url) => job.read(url),
    (message) => job.onMessage(message),
  );
  try {
    const written = during(attempt, ({ library }) => library.apply(pointer, source, parameters));
    return { text: asLxmlString(written), markup: () => written.markup };
  } finally {
    if (instance && instance.library.heap.bytes.length > MOST_KEPT_MEMORY) instance = null;
  }
}

export const libxsltEngine: Engine = { readsEntities: true, compile, run };
