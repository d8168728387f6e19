/** What the schema and XSLT engines are given to read: markup, and the local files that it refers to. */
import {
  absolutePath,
  api,
  asInputPath,
  bind,
  declaredValue,
  entriesOf,
  expectCharset,
  folderOf,
  markedEncoding,
  ownRecordOf,
  pathInside,
  readWhole,
  render,
  rootOf,
  type Top,
  topOf,
  withHints,
  writeAsRead,
  wrongType,
} from '../core';
import { isFileUrl, joinAsName, joinAsUrl, urlOfFile } from './references';

type InputOptions = Record<'file' | 'base_dir' | 'locations', unknown>;

/** The text of a file, read in its own encoding. Its declaration is changed to say UTF-8. */
function decodeFile(path: string): string {
  const bytes = readWhole(path);
  const declaration = /^<\?xml\s[^>]*>/.exec(bytes.toString('latin1', 0, 200))?.[0] ?? '';
  const name = markedEncoding(bytes) ?? declaredValue(declaration, 'encoding') ?? 'UTF-8';
  const decoder = expectCharset(name).decoder();
  const { text, invalid } = decoder.write(bytes);
  if (invalid || decoder.unfinished() > 0) throw new Error(`${path} is not valid ${name}.`);
  return declaredAsUtf8(text);
}

const declaredAsUtf8 = (text: string): string =>
  text.replace(/^\uFEFF/, '').replace(/^(<\?xml\s[^>]*encoding\s*=\s*["'])[^"']*/, '$1UTF-8');

/** The whole source of a preserved tree, with its DOCTYPE and comments, unless it had to be repaired. */
function wholeSource(top: Top): string | null {
  const record = ownRecordOf(top);
  if (!record?.source || record.repairs.length > 0) return null;
  return declaredAsUtf8(render(top, {}, 'unicode').chunks.join(''));
}

const pathOf = ({ element, parent }: Top): string | null =>
  (parent ? rootOf(parent) : element)._document?.facts.URL ?? null;

/** The URL of the file that an element was read from. Without one, references start at the working folder. */
export const urlOfDocument = (top: Top): string => urlOfFile(pathOf(top) ?? 'unnamed-document');

/** The text of a schema or a stylesheet, with a reader for the files that it includes. */
export class EngineInput {
  /** Its URL, which its references are relative to. */
  readonly url: string;
  readonly text: string;
  private readonly folder: string;
  /** The option `locations`: for a URL, the URL of the file that stands in for it. */
  private readonly copies = new Map<string, string>();

  /**
   * Takes the arguments of a constructor. A DTD is not XML, and so comes only from a file.
   *
   * @param isVerbatim - Whether the text is the source as it was spelt, where that can be had.
   */
  constructor(
    caller: string,
    args: unknown[],
    treeName: string,
    isXml: boolean,
    isVerbatim = false,
  ) {
    const [source, { file, base_dir, locations }] = bind<InputOptions, [unknown]>(
      `${caller}(${treeName}, [file])`,
      args,
      { file: 'any', base_dir: 'any', locations: 'any' },
    );
    const hasTree = source !== undefined && source !== null;
    const isUsable = hasTree ? isXml && typeof source !== 'string' && !file : file !== undefined;
    if (!isUsable)
      throw new TypeError(`${caller} takes ${isXml ? 'either a tree or ' : ''}{ file: path }.`);

    let path: string | null;
    if (isXml) {
      const top = topOf(
        `The first argument of ${caller}`,
        source ??
          api.parse(expectPath('file', file), { preserve: isVerbatim, resolve_namespaces: true }),
      );
      path = pathOf(top);
      this.text = (isVerbatim ? wholeSource(top) : null) ?? writeAsRead(top);
    } else {
      path = expectPath('file', file);
      this.text = decodeFile(path);
    }
    this.url = urlOfFile(path ?? `unnamed-${caller}`);
    this.folder = absolutePath(expectPath('base_dir', base_dir ?? folderOf(path ?? './')));
    for (const [url, copy] of entriesOf('The option locations', locations ?? {})) {
      const copyPath = expectPath(`locations['${String(url)}']`, copy);
      this.copies.set(joinAsUrl(String(url), this.url), urlOfFile(copyPath));
    }
  }

  /**
   * The URL to read for a reference in the file at `base`. It never throws, since what a file names
   * may never be read.
   */
  resolve(reference: string, base: string): string {
    // In a copy, a relative reference may mean a neighbour of the original that has its own copy.
    const originals = [...this.copies.keys()].filter((url) => this.copies.get(url) === base);
    for (const start of [...originals, base]) {
      const copy = this.copies.get(joinAsUrl(reference, start));
      if (copy) return copy;
    }
    const asUrl = joinAsUrl(reference, base);
    const asName = joinAsName(reference, base);
    if (asName === asUrl || !this.hasFile(asName)) return asUrl;
    // Both readings may name a file. Then an escape is an escape, but "#" and "?" cut nothing off.
    return this.hasFile(asUrl) && !/[#?]/.test(reference) ? asUrl : asName;
  }

  /** The text of a file that it refers to, which must be inside the base folder or in `locations`. */
  read(reference: string): string {
    const named = joinAsUrl(reference, this.url);
    const url = this.isCopy(named) ? named : (this.copies.get(named) ?? named);
    return url === this.url ? this.text : decodeFile(this.allowedPath(url));
  }

  private isCopy(url: string): boolean {
    return [...this.copies.values()].includes(url);
  }

  private allowedPath(url: string): string {
    if (this.isCopy(url)) return expectPath('locations', new URL(url));
    const notLocal = (): Error =>
      needsLocation(`${url} is not a local file, and nothing is fetched. Name a copy of it`, url);
    const hasHost = !url.startsWith('file:///');
    if (!isFileUrl(url) || (hasHost && process.platform !== 'win32')) throw notLocal();
    try {
      return pathInside(this.folder, url, (reason) => new Error(reason));
    } catch (cause) {
      const isNoPath = cause instanceof URIError || cause instanceof TypeError;
      throw isNoPath ? new Error(`${url} names no file: ${cause.message}`, { cause }) : cause;
    }
  }

  private hasFile(url: string): boolean {
    try {
      this.allowedPath(url);
      return true;
    } catch {
      return false;
    }
  }
}

function expectPath(option: string, value: unknown): string {
  const path = asInputPath(value);
  if (path === null) throw wrongType(`The option ${option}`, 'a path or a file URL', value);
  return path;
}

/** An error whose last sentence ends by naming the option `locations`. */
export function needsLocation(start: string, url: string): Error {
  const words = `{ locations: { '${url}': path } }`;
  return withHints(new Error(`${start} with ${words}.`), {
    kind: 'locations',
    words,
    subject: url,
  });
}

/** Puts the limit in place of the engines' words for it, which advise an option that is already set. */
export function withDepthLimit(message: string): string {
  const depth = /Excessive depth in document: (\d+)/.exec(message)?.[1];
  if (depth) return `The document nests deeper than the engine's limit of ${depth} levels.`;
  return /Maximum call stack/.test(message)
    ? 'The document or the recursion is too deep for the engine.'
    : message;
}
