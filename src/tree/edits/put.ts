/** Sets what a path matches. Every value is worked out and checked before the first is set. */
import { wrongType } from '../../base/arguments';
import { isSpecialTag, PI_TAG } from '../../base/node';
import { optionsOf } from '../../base/options';
import { selectorOf, splitSteps } from '../../xpath/syntax/path-steps';
import { NodeType, type View } from '../../xpath/view';
import type { Element } from '../element';
import { XPATH_OPTIONS, type XPathOptions } from '../queries/queries';
import { makePath } from './ensure';
import { noMatch, onLines } from './mismatch';
import { addAttribute } from './new-names';
import { nodeOf, Selection } from './selection';
import { setText, textFields } from './texts';

/** What `put` takes: a value, or a function that makes one from the old string. */
export type PutValue =
  string | number | boolean | bigint | ((old: string) => string | number | boolean | bigint);

/** Options of {@link Element.put}. */
export interface PutOptions extends XPathOptions {
  /** Makes what is missing, as `ensure` does, instead of throwing. */
  create?: boolean | null;
}

/** @internal */
export const PUT_OPTIONS = optionsOf('put', { ...XPATH_OPTIONS, create: 'boolean' });

type NewValue = (old: string) => string;
type Assignment = () => void;

function asText(what: string, value: unknown): string {
  const isScalar = ['string', 'number', 'boolean', 'bigint'].includes(typeof value);
  if (isScalar && !Number.isNaN(value)) return String(value);
  throw wrongType(
    what,
    'a string, number or boolean',
    value,
    "To empty a text, pass ''. To remove it, use drop.",
  );
}

function readValue(value: PutValue): NewValue {
  if (typeof value === 'function')
    return (old) => asText("The result of put's function", value(old));
  const text = asText('The value of put', value);
  return () => text;
}

function expectSettable(selection: Selection, match: View): void {
  if (match.nodeType === NodeType.document || match.nodeType === NodeType.namespace)
    throw new TypeError(
      `put sets elements, attributes and texts, and "${selection.path}" matches none of those.`,
    );
  const element = nodeOf(match);
  if (element?._children?.some(({ tag }) => !isSpecialTag(tag)))
    throw new TypeError(
      `put cannot set the text of <${match.nodeName}>${onLines(selection, [match])}, which has child elements.`,
    );
  // The PIs may be a preprocessor's if and else, and one value would empty a branch.
  if (element?._children?.some(({ tag }) => tag === PI_TAG))
    throw new TypeError(
      `put cannot set the text of <${match.nodeName}>${onLines(selection, [match])}, which has PIs in it. Select one text, as with text()[1].`,
    );
}

function assign(selection: Selection, match: View, value: string): void {
  const element = selection.elementAt(match);
  if (match.nodeType === NodeType.attribute) element.set(match.key, value);
  else if (match.nodeType === NodeType.comment) element.text = value;
  else if (match.nodeType === NodeType.instruction)
    element.text = `${match.nodeName} ${value}`.trimEnd();
  else setText(textFields(match), value);
}

function planFor(selection: Selection, matches: readonly View[], newValue: NewValue): Assignment[] {
  for (const match of matches) expectSettable(selection, match);
  return matches.map((match) => {
    const old = match.stringValue;
    const value = newValue(old);
    return () => value !== old && assign(selection, match, value);
  });
}

/** Gives the attribute to each element that lacks it, or to a new one if there is no element. */
function planNewAttributes(owners: Selection, name: string, newValue: NewValue): Assignment[] {
  const setter = (): ((element: Element) => void) => {
    const value = newValue('');
    return (element) => addAttribute(owners, element, name, value);
  };
  if (owners.matches().length === 0) return [() => makePath(owners, setter())];
  return owners.matches(`(${owners.path})/self::*[not(@${name})]`).map((match) => {
    const set = setter();
    return () => set(nodeOf(match) as Element);
  });
}

/** The assignments that make what is missing. Only one that stands alone can fail. */
function planCreation(selection: Selection, hasMatches: boolean, newValue: NewValue): Assignment[] {
  const { top, path, options } = selection;
  const last = splitSteps(path).at(-1);
  const isPlain = last?.predicates.length === 0 && last.separator !== '//';
  const selector = isPlain ? selectorOf(last.head) : null;
  const ownersPath = path.slice(0, last?.start).replace(/(?<=.)\/$/s, '') || '.';
  const owners = new Selection(top, ownersPath, options);
  if (selector?.kind === 'attribute' && selector.name !== 'xmlns')
    return planNewAttributes(owners, selector.name, newValue);
  if (hasMatches) return [];
  if (selector?.kind === 'text') return plan(owners, newValue, true);
  const value = newValue('');
  return [() => makePath(selection, (element) => (element.text = value || element.text))];
}

function plan(selection: Selection, newValue: NewValue, creates: boolean): Assignment[] {
  const matches = selection.matches();
  const assignments = planFor(selection, matches, newValue);
  return creates
    ? [...assignments, ...planCreation(selection, matches.length > 0, newValue)]
    : assignments;
}

export function put(selection: Selection, value: PutValue, { create }: PutOptions): number {
  const assignments = plan(selection, readValue(value), create ?? false);
  if (assignments.length === 0) throw noMatch(selection, 'To make it, pass { create: true }.');
  for (const assignment of assignments) assignment();
  return assignments.length;
}
