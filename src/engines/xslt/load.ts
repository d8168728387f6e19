/**
 * Loads saxon-js, unchanged, so that it reaches files and the console only through a {@link Host}.
 * It has no options for that, so we close those ways on Node's side.
 */
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { compileFunction, createContext, runInContext } from 'node:vm';

/** The one call of saxon-js that we use. */
interface Saxon {
  XPath: { evaluate(expression: string, context: null, options: { params: object }): unknown };
}

/** All that the engine can reach while it evaluates. */
export interface Host {
  read(url: string): string;
  /** `method` is the method of `console` that the engine called. */
  print(method: string, text: string): void;
}

/** Evaluates XPath with these variables. */
export type Evaluate = (expression: string, params: object, host: Host) => unknown;

type Methods = Record<string, unknown>;

const CONSOLE_METHODS = ['log', 'info', 'warn', 'error', 'debug'];
/** They reach nothing outside the process. */
const HARMLESS_MODULES = ['path', 'url', 'util', 'stream'];
const HARMLESS_GLOBALS = { Buffer, TextDecoder, TextEncoder, URL, URLSearchParams, atob, btoa };

function refuse(): never {
  throw new Error('A stylesheet can fetch nothing and write nothing.');
}

/** A module in which every function throws, apart from these. */
const closedModule = (allowed: Methods): object =>
  new Proxy(refuse, { get: (_, name: string) => allowed[name] ?? refuse });

function consoleOf(print: Host['print']): Methods {
  const entries = CONSOLE_METHODS.map((method) => [
    method,
    (...parts: unknown[]) => print(method, parts.join(' ')),
  ]);
  return Object.fromEntries(entries) as Methods;
}

/** Runs a CommonJS file with a global object of its own, since saxon-js sets globals that two copies would share. */
function runApart(file: string, require: (name: string) => unknown, console: Methods): unknown {
  const context = createContext({ ...HARMLESS_GLOBALS, console });
  const global = runInContext('globalThis.global = globalThis', context) as Methods;
  const module = { exports: {} };
  // A context's globals are slow to look up, so its classes are also passed as variables.
  const classes = Object.getOwnPropertyNames(global).filter((name) => /^[A-Z]/.test(name));
  const body = compileFunction(
    fs.readFileSync(file, 'utf8'),
    ['module', 'exports', 'require', ...classes],
    { filename: file, parsingContext: context },
  );
  body.call(
    module.exports,
    module,
    module.exports,
    require,
    ...classes.map((name) => global[name]),
  );
  return module.exports;
}

/** A copy of the engine that only we use. Its `require` and its `console` are ours. */
function privateCopy(file: string): Evaluate {
  let current: Host | null = null;
  const requireBeside = createRequire(file);
  const files = closedModule({
    readFileSync: (url: unknown) => current?.read(String(url)) ?? refuse(),
  });
  const restrictedRequire = (name: string): unknown => {
    if (HARMLESS_MODULES.includes(name)) return requireBeside(name);
    return name === 'fs' ? files : closedModule({});
  };
  const console = consoleOf((method, text) => current?.print(method, text));
  const saxon = runApart(file, restrictedRequire, console) as Saxon;

  return (expression, params, host) => {
    current = host;
    try {
      return saxon.XPath.evaluate(expression, null, { params });
    } finally {
      current = null;
    }
  };
}

function withSwapped<Result>(target: object, methods: Methods, work: () => Result): Result {
  const saved = Object.keys(methods).map((name) => [name, (target as Methods)[name]]);
  Object.assign(target, methods);
  try {
    return work();
  } finally {
    Object.assign(target, Object.fromEntries(saved));
  }
}

/** The functions of `fs` as they are now. Getters are left alone, because some load more of Node. */
function fileFunctions(): Methods {
  const entries = Object.entries(Object.getOwnPropertyDescriptors(fs))
    .filter(([, { value, writable }]) => writable && typeof value === 'function')
    .map(([name, { value }]) => [name, value as unknown]);
  return Object.fromEntries(entries) as Methods;
}

/**
 * For an engine inside a bundle, which has no file to load again. `fs` and `console` are swapped
 * while it evaluates. That is synchronous, so no other code runs meanwhile but the host's.
 */
function sharedCopy(saxon: Saxon): Evaluate {
  return (expression, params, host) => {
    const original = fileFunctions();
    const closed = {
      ...Object.fromEntries(Object.keys(original).map((name) => [name, refuse])),
      readFileSync: (url: unknown) => withSwapped(fs, original, () => host.read(String(url))),
    };
    const evaluate = (): unknown => saxon.XPath.evaluate(expression, null, { params });
    const printing = consoleOf((method, text) => host.print(method, text));
    return withSwapped(fs, closed, () => withSwapped(console, printing, evaluate));
  };
}

/** The engine's file. In a bundle, `require.resolve` may be missing, fail, or give the bundler's own id. */
function installedFile(): string | null {
  try {
    const file = require.resolve('saxon-js');
    return isAbsolute(file) && fs.existsSync(file) ? file : null;
  } catch {
    return null;
  }
}

export function loadSaxon(): Evaluate {
  const file = installedFile();
  if (file) return privateCopy(file);
  try {
    return sharedCopy(require('saxon-js') as Saxon);
  } catch (cause) {
    // It assigns to undeclared variables as it loads, which an ES module does not allow.
    if (cause instanceof ReferenceError) {
      const advice = 'Mark it as external, or bundle as CommonJS.';
      throw new Error(`saxon-js cannot run inside this bundle. ${advice}`, { cause });
    }
    if ((cause as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw cause;
    throw new Error('xml-etree/xslt needs its engine. Run: npm install saxon-js', { cause });
  }
}
