/** Which default namespace each element is written under, and so which tags get no prefix. */
import { splitExpanded } from '../../base/names';
import type { Element } from '../element';
import { chosenDeclarations, literalUri, ownDeclarations } from './declared';
import type { Lookups } from './lookups';
import { registeredPrefixes } from './registry';
import { prefixOfUri, uriOfPrefix } from './prefixes';
import { isUnresolved } from './unresolved';

/** The default namespace inside an element. */
interface Defaults {
  /** The one that the document's own spelling has. */
  preserved: string;
  /** The one that a script has set. Python's spelling gives every other namespace a prefix. */
  scripted: string;
  /** Whether the script's is the nearer of the two. */
  isByScript: boolean;
  root: Element;
}

/** Whether a plain tag was read as one in no namespace, and so stays there wherever it goes. */
function staysPlain(element: Element): boolean {
  if (element._namespaces?.isUnresolved) return false;
  return element._origin
    ? element._origin.tag === element.tag
    : element._namespaces?.scope.uriOf('') === '';
}

/**
 * The prefix that the preserving writer gives a tag whose namespace is not the default around it.
 * With `''`, the tag declares a new default. With `null`, the writer has yet to choose one.
 */
function prefixOutsideDefault(
  element: Element,
  uri: string,
  root: Element,
  lookups: Lookups,
): string | null {
  const own = prefixOfUri(element, uri, true, lookups);
  const parent = element._origin ? null : lookups.parentOf(element);
  const inScope = own || (parent ? prefixOfUri(parent, uri, false, lookups) : undefined);
  const inFile = root._document?.source?.prefixes.get(uri);
  return inScope ?? own ?? ifDefault(inFile ?? registeredPrefixes.get(uri));
}

/** A wish for the default is always granted. Any other prefix may be taken. */
const ifDefault = (wish: string | undefined): '' | null => (wish === '' ? wish : null);

function preservedDefault(element: Element, outer: Defaults, lookups: Lookups): string | undefined {
  const own = element._origin && ownDeclarations(element).find(([prefix]) => prefix === '');
  if (own) return own[1];
  const tag = String(element.tag);
  if (tag[0] !== '{')
    return !tag.includes(':') && !outer.isByScript && staysPlain(element) ? '' : undefined;
  const [uri] = splitExpanded(tag);
  if (uri === outer.preserved) return undefined;
  return uri === '' || prefixOutsideDefault(element, uri, outer.root, lookups) === ''
    ? uri
    : undefined;
}

function defaultsInside(element: Element, outer: Defaults, lookups: Lookups): Defaults {
  const scripted =
    literalUri(element, '') ?? chosenDeclarations(element).find(([prefix]) => prefix === '')?.[1];
  if (scripted !== undefined) return { ...outer, preserved: scripted, scripted, isByScript: true };
  const preserved = preservedDefault(element, outer, lookups);
  const isSame = preserved === undefined || (preserved === outer.preserved && !outer.isByScript);
  return isSame ? outer : { ...outer, preserved, isByScript: false };
}

function defaultsAt(element: Element, lookups: Lookups): Defaults {
  const unknown: Element[] = [];
  let defaults: Defaults | undefined;
  for (const each of lookups.lineage(element)) {
    if (each !== element && (defaults = lookups.answer(each, 'default'))) break;
    unknown.push(each);
  }
  defaults ??= {
    preserved: '',
    scripted: '',
    isByScript: false,
    root: unknown[unknown.length - 1],
  };
  for (const each of unknown.reverse()) {
    defaults = defaultsInside(each, defaults, lookups);
    if (each !== element) lookups.remember(each, 'default', defaults);
  }
  return defaults;
}

const isPreserved = ({ root }: Defaults, lookups: Lookups): boolean =>
  lookups.isPreserved ?? Boolean(root._origin ?? root._document?.source);

/** The namespace that the element's plain tag joins when it is written. */
export function joinedNamespace(element: Element, lookups: Lookups): string {
  if (isUnresolved(element, lookups)) return '';
  const defaults = defaultsAt(element, lookups);
  if (isPreserved(defaults, lookups)) return defaults.preserved;
  return element._snippet ? (uriOfPrefix(element, '', lookups) ?? '') : defaults.scripted;
}

/** The default namespace inside an element, as the document spells it. */
export function defaultInside(element: Element, lookups: Lookups): string {
  if (isUnresolved(element, lookups)) return '';
  const defaults = defaultsAt(element, lookups);
  return isPreserved(defaults, lookups)
    ? defaults.preserved
    : (uriOfPrefix(element, '', lookups) ?? '');
}

/** The prefix of a `{uri}local` tag in the document's spelling, or `null` if the writer has yet to choose it. */
export function writtenPrefix(element: Element, uri: string, lookups: Lookups): string | null {
  const own = prefixOfUri(element, uri, true, lookups);
  if (element._origin && own !== undefined && own === element._namespaces?.prefix) return own;
  const defaults = defaultsAt(element, lookups);
  if (!isPreserved(defaults, lookups)) return own ?? ifDefault(registeredPrefixes.get(uri));
  return defaults.preserved === uri
    ? ''
    : prefixOutsideDefault(element, uri, defaults.root, lookups);
}
