/** What the schema and XSLT engines are given to read: markup, and the local files that it refers to. */
import {
  absolutePath,
  api,
  asInputPath,
  declaredValue,
  elementOf,
  expectCharset,
  folderOf,
  markedEncoding,
  pathInside,
  bind,
  readWhole,
  rootOf,
  urlOf,
  writeAsRead,
  wrongType,
} from '../core';
import type { Element, FilePath } from '../index';

/** The text of a file, read in its own encoding. Its declaration is changed to say UTF-8. */
function decodeFile(path: string): string {
  const bytes = readWhole(path);
  const declaration = /^<\?xml\s[^>]*>/.exec(bytes.toString('latin1', 0, 200))?.[0] ?? '';
  const name = markedEncoding(bytes) ?? declaredValue(declaration, 'encoding') ?? 'UTF-8';
  const decoder = expectCharset(name).decoder();
  const { text, invalid } = decoder.write(bytes);
  if (invalid || decoder.unfinished() > 0) throw new Error(`${path} is not valid ${name}.`);
  return text
    .replace(/^\uFEFF/, '')
    .replace(/^(<\?xml\s[^>]*encoding\s*=\s*["'])[^"']*/, '$1UTF-8');
}

const pathOf = (element: Element): string | null => rootOf(element)._document?.facts.URL ?? null;

/** The URL of the file that an element was read from. Without one, references start at the working folder. */
export const urlOfDocument = (element: Element): string =>
  urlOf(pathOf(element) ?? 'unnamed-document');

/** The text of a schema or a stylesheet, with a reader for the files that it includes. */
export class EngineInput {
  /** Its URL, which its references are relative to. */
  readonly url: string;
  readonly text: string;
  private readonly folder: string;

  /** Takes the arguments of a constructor. A DTD is not XML, and so comes only from a file. */
  constructor(caller: string, args: unknown[], treeName: string, isXml: boolean) {
    const [source, { file, base_dir }] = bind<Record<'file' | 'base_dir', FilePath>, [unknown]>(
      `${caller}(${treeName}, [file])`,
      args,
      { file: 'any', base_dir: 'any' },
    );
    const hasTree = source !== undefined && source !== null;
    const isUsable = hasTree ? isXml && typeof source !== 'string' && !file : file !== undefined;
    if (!isUsable)
      throw new TypeError(`${caller} takes ${isXml ? 'either a tree or ' : ''}{ file: path }.`);

    let path: string | null;
    if (isXml) {
      const root = elementOf(
        `The first argument of ${caller}`,
        source ?? api.parse(expectPath('file', file)),
      );
      path = pathOf(root);
      this.text = writeAsRead(root);
    } else {
      path = expectPath('file', file);
      this.text = decodeFile(path);
    }
    this.url = urlOf(path ?? `unnamed-${caller}`);
    this.folder = absolutePath(expectPath('base_dir', base_dir ?? folderOf(path ?? './')));
  }

  /** The text of a file that it refers to, which must be inside the base folder. */
  read(reference: string): string {
    const { href } = new URL(reference, this.url);
    if (href === this.url) return this.text;
    if (!href.startsWith('file:///')) {
      throw new Error(
        `${href} is not a local file, and nothing is fetched. Refer to a copy of it.`,
      );
    }
    return decodeFile(pathInside(this.folder, href, (reason) => new Error(reason)));
  }
}

function expectPath(option: string, value: unknown): string {
  const path = asInputPath(value);
  if (path === null) throw wrongType(`The option ${option}`, 'a path or a file URL', value);
  return path;
}
