/** Sets what a path matches. Every value is worked out and checked before the first is set. */
import { wrongType } from '../../base/arguments';
import { forScripts, type Hint, withHints } from '../../base/hints';
import { isAnnotation, isSpecialTag, PI_TAG } from '../../base/node';
import { optionsOf } from '../../base/options';
import { conditionsOf, type PathStep, selectorOf, splitSteps } from '../../xpath/syntax/path-steps';
import { NodeType, type View } from '../../xpath/view';
import type { Element } from '../element';
import { isUnresolved } from '../names/unresolved';
import { XPATH_OPTIONS, type XPathOptions } from '../queries/queries';
import { makePath } from './ensure';
import { findStop, missesByPadding, noMatch, onLines } from './mismatch';
import { addAttribute } from './new-names';
import { expectRoomForText } from './plist';
import { nodeOf, Selection } from './selection';
import { setText, textFields } from './texts';

/** What `put` takes: a value, or a function that makes one from the old string. */
export type PutValue =
  string | number | boolean | bigint | ((old: string) => string | number | boolean | bigint);

/** Options of {@link Element.put}. */
export interface PutOptions extends XPathOptions {
  /** Makes what is missing, as `ensure` does, instead of throwing. */
  create?: boolean | null | undefined;
  /** Allows a path that matches nothing. */
  missing_ok?: boolean | null | undefined;
}

/** @internal */
export const PUT_OPTIONS = optionsOf('put', {
  ...XPATH_OPTIONS,
  create: 'boolean',
  missing_ok: 'boolean',
});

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

function cannotSet(what: string): TypeError {
  const words = 'put cannot';
  return withHints(new TypeError(`${words} set the text of ${what}`), { kind: 'put', words });
}

function expectSettable(selection: Selection, match: View): void {
  if (match.nodeType === NodeType.document || match.nodeType === NodeType.namespace)
    throw new TypeError(
      `put sets elements, attributes and texts, and "${selection.path}" matches none of those.`,
    );
  const element = nodeOf(match);
  if (element?._children?.some(({ tag }) => !isSpecialTag(tag)))
    throw cannotSet(`<${match.nodeName}>${onLines(selection, [match])}, which has child elements.`);
  // The PIs may be a preprocessor's if and else, and one value would empty a branch.
  if (element?._children?.some(({ tag }) => tag === PI_TAG))
    throw cannotSet(
      `<${match.nodeName}>${onLines(selection, [match])}, which has PIs in it. Select one text, as with text()[1].`,
    );
}

/** Throws for a value that the file would not give back, since a comment or a PI has no escapes. */
function expectFits({ nodeType }: View, value: string): void {
  if (value.includes('\r'))
    throw new TypeError(
      'A comment or a PI cannot hold a carriage return. Use "\\n" for a line end.',
    );
  if (nodeType === NodeType.instruction && /^[ \t\n]/.test(value))
    throw new TypeError('The text of a PI cannot start with whitespace.');
}

/**
 * Gives what plans the assignment of a value to a match. A text's place is found now, since `put`'s
 * function may add or remove the elements beside it.
 */
function plannerFor(selection: Selection, match: View): (value: string) => Assignment {
  expectSettable(selection, match);
  const element = selection.elementAt(match);
  const { nodeType, stringValue: old } = match;
  if (nodeType === NodeType.attribute) return (value) => () => element.set(match.key, value);
  if (isAnnotation(element)) {
    const target = match.nodeName;
    return (value) => {
      expectFits(match, value);
      return () => (element.text = target && value ? `${target} ${value}` : target + value);
    };
  }
  const fields = textFields(match);
  return (value) => {
    if (nodeType === NodeType.text && fields.map(([owner, field]) => owner[field]).join('') !== old)
      throw new TypeError(`put's function has changed a text that "${selection.path}" matches.`);
    expectRoomForText(selection, element, value);
    return () => setText(fields, value);
  };
}

function planFor(selection: Selection, matches: readonly View[], newValue: NewValue): Assignment[] {
  const targets = matches.map((match) => ({
    old: match.stringValue,
    plan: plannerFor(selection, match),
  }));
  const values = targets.map(({ old }) => newValue(old));
  return targets.map(({ old, plan }, index) =>
    values[index] === old ? () => {} : plan(values[index]),
  );
}

/** Gives a value to the element that a path has made. With an empty one, it stays as the path describes it. */
function fillNew(selection: Selection, element: Element, value: string): void {
  const { path } = selection;
  expectRoomForText(selection, element, value);
  if (element.length === 0) element.text = value || (element.text ?? '');
  else if (value !== '')
    throw cannotSet(
      `"${path}", which gets child elements from its predicate. ` +
        `Name a child or an attribute for the value, as in "${path}/value" or "${path}/@value".`,
    );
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
  if (selector?.kind === 'attribute' && (selector.name !== 'xmlns' || isUnresolved(top.element)))
    return planNewAttributes(owners, selector.name, newValue);
  if (hasMatches) return [];
  if (selector?.kind === 'text') return plan(owners, newValue, true);
  const value = newValue('');
  return [() => makePath(selection, (element) => fillNew(selection, element, value))];
}

function plan(selection: Selection, newValue: NewValue, creates: boolean): Assignment[] {
  const matches = selection.matches();
  const assignments = planFor(selection, matches, newValue);
  return creates
    ? [...assignments, ...planCreation(selection, matches.length > 0, newValue)]
    : assignments;
}

/** The advice to pass `create`, unless that would only give another error. */
function creationHint(selection: Selection): Hint | undefined {
  const { missing } = findStop(selection);
  const isPlain = (step: PathStep): unknown =>
    step.separator !== '//' && selectorOf(step.head) && conditionsOf(step);
  const helps =
    missing.length > 0 && missing.every(isPlain) && !missesByPadding(selection, missing[0]);
  return helps ? forScripts(' To make it, pass { create: true }.') : undefined;
}

export function put(
  selection: Selection,
  value: PutValue,
  { create, missing_ok }: PutOptions,
): number {
  const assignments = plan(selection, readValue(value), create ?? false);
  if (assignments.length === 0 && !missing_ok) throw noMatch(selection, creationHint(selection));
  for (const assignment of assignments) assignment();
  return assignments.length;
}
