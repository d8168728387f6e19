import { normalizeLineEnds } from '../base/characters';
import { hasScheme } from '../base/names';
import { bind } from '../base/signature';
import { expectCharset } from '../encoding/charset';
import { asPath, type FilePath } from '../io/file-path';
import { resolveFileHref, resolveHref } from '../io/hrefs';
import { folderOf, localPath, pathInside, readWhole } from '../io/system';
import { markedEncoding } from '../parse/decoder';
import { spliceChildren } from '../tree/children/links';
import { type Element, ElementNode, expectElement } from '../tree/element';
import { keepOutOfDefaultNamespace } from '../tree/names/declarations';
import { isUnresolved, needsNamespaces } from '../tree/names/unresolved';
import { elementOf, type HasRoot } from '../tree/top';
import { Reading } from './read';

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
  loader?: IncludeLoader | null | undefined;
  /** The path or URL of the including document. Without it, paths start at the working folder. */
  base_url?: FilePath | null | undefined;
  /** How deeply includes may nest. The default is 6, and `null` is no limit, as in Python. */
  max_depth?: number | null | undefined;
  /** The folder that the default loader stays inside. The default is that of `base_url`. */
  base_dir?: FilePath | null | undefined;
}

export const INCLUDE_OPTIONS = {
  loader: 'function',
  base_url: 'any',
  max_depth: 'number or null',
  base_dir: 'any',
} as const;

/** A resource is missing or out of bounds, which is what `xi:fallback` is for. */
class UnavailableError extends FatalIncludeError {}

const refusal = (reason: string): Error => new UnavailableError(reason);

function loadFile(
  href: string,
  parse: 'xml' | 'text',
  encoding: string | null,
  folder: string,
  preserve = false,
): Element | string {
  const path = pathInside(folder, href, refusal);
  if (parse === 'xml') return new Reading('parse', { preserve }).readAll(path);
  const bytes = readWhole(path);
  const name = markedEncoding(bytes) ?? encoding ?? 'UTF-8';
  const decoder = expectCharset(name).decoder();
  const { text, invalid } = decoder.write(bytes);
  if (invalid || decoder.unfinished() > 0) {
    throw new FatalIncludeError(
      `${href} is not valid ${name}. Give the include an encoding attribute.`,
    );
  }
  return normalizeLineEnds(text.replace(/^\uFEFF/, ''));
}

/** Reads a local file inside `base_dir`, which by default is the working folder. */
export function default_loader(
  href: string,
  parse: 'xml' | 'text',
  encoding?: string | null,
  base_dir?: string,
): Element | string {
  [href, parse, encoding = null, base_dir = '.'] = bind(
    'default_loader(href, parse, encoding, base_dir)',
    arguments,
  );
  try {
    return loadFile(href, parse, encoding, base_dir);
  } catch (error) {
    // A loader of the user's passes on a path that may still have the escapes of a URI.
    const unescaped = resolveFileHref(href, null);
    if (unescaped === href || !isUnavailable(error)) throw error;
    return loadFile(unescaped, parse, encoding, base_dir);
  }
}

/** A fallback covers only a missing resource, not broken markup or a bug in the user's loader. */
function isUnavailable(error: unknown): boolean {
  if (error instanceof UnavailableError) return true;
  return ![SyntaxError, TypeError, ReferenceError].some((kind) => error instanceof kind);
}

function readDirective(directive: Element): {
  href: string;
  parse: 'xml' | 'text';
  fallback?: Element;
} {
  const parse = directive.get('parse', 'xml');
  const href = directive.get('href');
  const fallbacks = directive.findall(XINCLUDE_FALLBACK);
  const fail = (fault: string): never => {
    throw new FatalIncludeError(`An xi:include has ${fault}.`);
  };
  if (parse !== 'xml' && parse !== 'text')
    return fail(`parse="${parse}", which must be "xml" or "text"`);
  if (directive.get('xpointer') !== null || href?.includes('#')) {
    fail(
      'an xpointer or a "#", and only whole files can be included. Write a "#" in a name as %23',
    );
  }
  if (fallbacks.length > 1) fail('more than one xi:fallback');
  return { href: href || fail('no href'), parse, fallback: fallbacks[0] };
}

/** A temporary parent that holds the text and the elements that replace an `xi:include`. */
function holding(content: Element | string): Element {
  const holder = new ElementNode('');
  if (typeof content === 'string') holder.text = content;
  else holder.append(content);
  return holder;
}

/** Puts the holder's content in the place of a child. */
function replaceChild(parent: Element, index: number, holder: Element): void {
  const directive = parent[index];
  const nodes = holder.splice(0);
  const last = nodes.at(-1);
  if (last && directive.tail) last.tail = (last.tail ?? '') + directive.tail;
  directive.tail = (holder.text ?? '') + (last ? '' : (directive.tail ?? '')) || null;
  parent.remove(directive, { keep_tail: true });
  spliceChildren(parent, index, 0, nodes);
}

class Inclusion {
  /** The documents that are being included, outermost first. */
  private readonly chain: string[] = [];

  constructor(
    private readonly loader: IncludeLoader | null,
    private readonly maxDepth: number,
    private readonly folder: string,
    private readonly preserves: boolean,
  ) {}

  expandBelow(top: Element, base: string | null): void {
    const open = [{ parent: top, index: 0 }];
    for (let frame = open.at(-1); frame; frame = open.at(-1)) {
      const child = frame.parent._children?.[frame.index];
      if (!child) {
        open.pop();
      } else if (child.tag === XINCLUDE_INCLUDE) {
        const { content, isExpanded } = this.contentFor(child, base);
        const count = content.length;
        replaceChild(frame.parent, frame.index, content);
        if (isExpanded) frame.index += count;
      } else if (child.tag === XINCLUDE_FALLBACK) {
        throw new FatalIncludeError('An xi:fallback must be a child of an xi:include.');
      } else {
        frame.index++;
        open.push({ parent: child, index: 0 });
      }
    }
  }

  private contentFor(
    directive: Element,
    base: string | null,
  ): { content: Element; isExpanded: boolean } {
    const { href: given, parse, fallback } = readDirective(directive);
    // As in Python, a loader of the user's gets the reference with its escapes.
    const href = this.loader ? resolveHref(given, base) : resolveFileHref(given, base);
    if (parse === 'xml') this.expectRoomFor(href);
    let content: Element;
    try {
      content = holding(this.load(href, parse, directive.get('encoding')));
    } catch (error) {
      if (!fallback || !isUnavailable(error)) throw error;
      return { content: fallback, isExpanded: false };
    }
    this.chain.push(href);
    this.expandBelow(content, href);
    this.chain.pop();
    return { content, isExpanded: true };
  }

  private expectRoomFor(href: string): void {
    if (this.chain.includes(href)) {
      throw new FatalIncludeError(
        `The includes form a cycle: ${[...this.chain, href].join(' > ')}.`,
      );
    }
    if (this.chain.length >= this.maxDepth) {
      throw new LimitedRecursiveIncludeError(
        `Including ${href} would pass max_depth, ${this.maxDepth}.`,
      );
    }
  }

  private load(href: string, parse: 'xml' | 'text', encoding: string | null): Element | string {
    const { loader, folder, preserves } = this;
    const loaded = loader
      ? loader(href, parse, encoding, folder)
      : loadFile(href, parse, encoding, folder, preserves);
    if (
      loaded === null ||
      loaded === undefined ||
      (parse === 'text' && typeof loaded !== 'string')
    ) {
      throw refusal(`The loader could not load ${href} as ${parse}.`);
    }
    if (parse === 'text') return loaded;
    // A loader may hand out the same element again.
    const element = expectElement('What a loader gives for "xml"', loaded).deepcopy();
    // The preserving writer does this itself for what was read with preserve, and only where needed.
    if (!(preserves && element._origin)) keepOutOfDefaultNamespace(element);
    return element;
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
export function include(...args: unknown[]): void {
  const [element, options] = bind<IncludeOptions, [unknown]>(
    'include(elem, [loader, base_url, max_depth])',
    args,
    INCLUDE_OPTIONS,
  );
  expandIncludes(elementOf('The first argument of include', element), options, false);
}

/** @param preserves - Whether the default loader reads with `preserve`. */
export function expandIncludes(top: Element, options: IncludeOptions, preserves: boolean): void {
  if (isUnresolved(top)) throw needsNamespaces('XInclude');
  const maxDepth =
    options.max_depth === null ? Infinity : (options.max_depth ?? DEFAULT_MAX_INCLUSION_DEPTH);
  if (!(maxDepth >= 0)) throw new RangeError(`max_depth must be 0 or more, not ${maxDepth}.`);
  const base = options.base_url === undefined ? null : String(options.base_url);
  const isLocal = base !== null && (!hasScheme(base) || /^file:/i.test(base));
  const folder = asPath(options.base_dir) ?? (isLocal ? folderOf(localPath(base, refusal)) : '.');
  const inclusion = new Inclusion(options.loader ?? null, maxDepth, folder, preserves);
  inclusion.expandBelow(top, base);
}
