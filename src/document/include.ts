import { normalizeLineEnds } from '../base/characters';
import { mergePositional, readOptions } from '../base/options';
import { expectCharset } from '../encoding/charset';
import { asPath, type FilePath } from '../io/file-path';
import {
  folderOf,
  hasScheme,
  localPath,
  pathInside,
  readWhole,
  resolveHref,
} from '../io/references';
import { expectElement, type Element } from '../tree/element';
import { elementOf, type HasRoot } from '../tree/indent';
import { spliceChildren } from '../tree/links';
import { parse as parseFile } from './element-tree';

/** The XInclude namespace, in braces. */
export const XINCLUDE = '{http://www.w3.org/2001/XInclude}';
/** The tag of `xi:include`. */
export const XINCLUDE_INCLUDE = `${XINCLUDE}include`;
/** The tag of `xi:fallback`. */
export const XINCLUDE_FALLBACK = `${XINCLUDE}fallback`;
/** How deeply includes may nest by default. */
export const DEFAULT_MAX_INCLUSION_DEPTH = 6;

/** An include is malformed, is circular, or may not be loaded. */
export class FatalIncludeError extends SyntaxError {
  override name = 'FatalIncludeError';
}

/** Includes nest deeper than `max_depth`. */
export class LimitedRecursiveIncludeError extends FatalIncludeError {
  override name = 'LimitedRecursiveIncludeError';
}

/** Loads one resource: an element for `'xml'`, a string for `'text'`, or `null` if it cannot. */
export type IncludeLoader = (
  href: string,
  parse: 'xml' | 'text',
  encoding: string | null,
  base_dir: string,
) => Element | string | null | undefined;

/** Options of `ElementInclude.include`. */
export interface IncludeOptions {
  /** Loads each resource, in place of `default_loader`. */
  loader?: IncludeLoader | null;
  /** The path or URL of the including document. Without it, paths start at the working folder. */
  base_url?: FilePath | null;
  /** How deeply includes may nest. The default is 6, and `null` is no limit, as in Python. */
  max_depth?: number | null;
  /** The folder that the default loader stays inside. The default is that of `base_url`. */
  base_dir?: FilePath | null;
}

const refusal = (reason: string): Error => new FatalIncludeError(reason);

/** Reads a local file inside `base_dir`, which by default is the working folder. */
export function default_loader(
  href: string,
  parse: 'xml' | 'text',
  encoding: string | null = null,
  base_dir = '.',
): Element | string {
  const path = pathInside(base_dir, href, refusal);
  if (parse === 'xml') return parseFile(path).getroot();
  const decoder = expectCharset(encoding ?? 'utf-8').decoder();
  const { text, invalid } = decoder.write(readWhole(path));
  if (invalid || decoder.endsUnfinished()) {
    throw new FatalIncludeError(
      `${href} is not valid ${encoding ?? 'UTF-8'}. Give the include an encoding attribute.`,
    );
  }
  return normalizeLineEnds(text.replace(/^\uFEFF/, ''));
}

class Inclusion {
  /** The documents that are being included, outermost first. */
  private readonly chain: string[] = [];

  constructor(
    private readonly loader: IncludeLoader,
    private readonly maxDepth: number,
    private readonly folder: string,
  ) {}

  expandBelow(top: Element, base: string | null): void {
    const open = [{ parent: top, index: 0 }];
    for (let frame = open.at(-1); frame; frame = open.at(-1)) {
      const child = frame.parent._children?.[frame.index];
      if (!child) {
        open.pop();
      } else if (child.tag === XINCLUDE_INCLUDE) {
        frame.index += this.replace(frame.parent, frame.index, this.load(child, base));
      } else if (child.tag === XINCLUDE_FALLBACK) {
        throw new FatalIncludeError('An xi:fallback must be a child of an xi:include.');
      } else {
        frame.index++;
        open.push({ parent: child, index: 0 });
      }
    }
  }

  private load(directive: Element, base: string | null): Element | string {
    const parse = directive.get('parse', 'xml');
    const given = directive.get('href');
    if (parse !== 'xml' && parse !== 'text') {
      throw new FatalIncludeError(
        `An xi:include has parse="${parse}", which must be "xml" or "text".`,
      );
    }
    if (!given) throw new FatalIncludeError('An xi:include has no href.');
    const href = resolveHref(given, base);
    if (parse === 'xml' && this.chain.includes(href)) {
      throw new FatalIncludeError(
        `The includes form a cycle: ${[...this.chain, href].join(' > ')}.`,
      );
    }
    if (parse === 'xml' && this.chain.length >= this.maxDepth) {
      throw new LimitedRecursiveIncludeError(
        `Including ${href} would pass max_depth, ${this.maxDepth}.`,
      );
    }
    const loaded = this.loader(href, parse, directive.get('encoding'), this.folder);
    if (
      loaded === null ||
      loaded === undefined ||
      (parse === 'text' && typeof loaded !== 'string')
    ) {
      throw new FatalIncludeError(`The loader could not load ${href} as ${parse}.`);
    }
    if (parse === 'text') return loaded;

    // A loader may hand out the same element again.
    const element = expectElement('What a loader gives for "xml"', loaded).deepcopy();
    this.chain.push(href);
    this.expandBelow(element, href);
    this.chain.pop();
    return element;
  }

  /** Puts the content in the place of a directive, and returns how many children that makes. */
  private replace(parent: Element, index: number, content: Element | string): number {
    const directive = parent[index];
    if (typeof content === 'string') {
      directive.tail = content + (directive.tail ?? '');
      parent.remove(directive, { keep_tail: true });
      return 0;
    }
    if (directive.tail) content.tail = (content.tail ?? '') + directive.tail;
    spliceChildren(parent, index, 1, [content]);
    return 1;
  }
}

/** Replaces each `xi:include` below the element with what it points to. */
export function include(element: Element | HasRoot, options?: IncludeOptions): void;
/** The same, with Python's positional arguments. */
export function include(
  element: Element | HasRoot,
  loader: IncludeLoader | null,
  base_url?: FilePath | null | IncludeOptions,
  max_depth?: number | null | IncludeOptions,
): void;
export function include(element: Element | HasRoot, ...args: unknown[]): void {
  const given: IncludeOptions = mergePositional(
    'include',
    ['loader', 'base_url', 'max_depth'],
    args,
  );
  const types = {
    loader: 'function',
    base_url: 'any',
    max_depth: 'number',
    base_dir: 'any',
  } as const;
  const options = readOptions<IncludeOptions>('include', given, types);
  const maxDepth =
    given.max_depth === null ? Infinity : (options.max_depth ?? DEFAULT_MAX_INCLUSION_DEPTH);
  if (!(maxDepth >= 0)) throw new RangeError(`max_depth must be 0 or more, not ${maxDepth}.`);
  const base = options.base_url === undefined ? null : String(options.base_url);
  const isLocal = base !== null && (!hasScheme(base) || /^file:/i.test(base));
  const folder = asPath(options.base_dir) ?? (isLocal ? folderOf(localPath(base, refusal)) : '.');
  const inclusion = new Inclusion(options.loader ?? default_loader, maxDepth, folder);
  inclusion.expandBelow(elementOf('The first argument of include', element), base);
}
