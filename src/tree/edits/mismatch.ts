/** Explains why a path matches nothing, or too much. */
import { abbreviate, trimSpace } from '../../base/characters';
import { forScripts, type Hint, withHints } from '../../base/hints';
import { splitPrefixed } from '../../base/names';
import { nearSpellings } from '../../base/options';
import {
  type Condition,
  conditionsOf,
  type PathStep,
  type Selector,
  selectorOf,
  splitSteps,
} from '../../xpath/syntax/path-steps';
import { NodeType, type View } from '../../xpath/view';
import { hasLineEnd } from '../whitespace/prose';
import { MatchError, placeOf } from './match-error';
import type { Selection } from './selection';

const MOST_LISTED = 10;

const HIDDEN_NODES =
  'The tree has comments and PIs only with the options insert_comments and insert_pis.';

function listed(items: readonly (string | number)[]): string {
  const distinct = [...new Set(items)];
  const more = distinct.length > MOST_LISTED ? ` and ${distinct.length - MOST_LISTED} more` : '';
  return distinct.slice(0, MOST_LISTED).join(', ') + more;
}

/** Such as ` on lines 4, 8`, or `''` if none was read from a source. */
export function onLines(selection: Selection, matches: readonly View[]): string {
  const lines = new Set(matches.flatMap((each) => placeOf(selection.elementAt(each))?.[0] ?? []));
  return lines.size === 0 ? '' : ` on ${lines.size > 1 ? 'lines' : 'line'} ${listed([...lines])}`;
}

/** Such as `<a> on line 3`, or `2 <a> on lines 3, 4`. */
function describe(selection: Selection, matches: readonly View[]): string {
  if (matches[0].nodeType === NodeType.document) return 'the document';
  const isLike = ({ nodeType, nodeName }: View): boolean =>
    nodeType === NodeType.element && nodeName === matches[0].nodeName;
  const [one, several] = matches.every(isLike)
    ? [`<${matches[0].nodeName}>`, `<${matches[0].nodeName}>`]
    : ['the node', 'nodes'];
  return (
    (matches.length > 1 ? `the ${matches.length} ${several}` : one) + onLines(selection, matches)
  );
}

/** How far a path that matches nothing gets. */
export interface Stop {
  /** What the steps before the first missing one match. */
  reached: View[];
  /** That step and those after it. It is empty if the expression is no single path. */
  missing: PathStep[];
}

export function findStop(selection: Selection): Stop {
  const steps = splitSteps(selection.path);
  let reached = selection.matches(steps[0]?.separator ? '/' : '.');
  let count = 0;
  for (; count < steps.length; count++) {
    const next = selection.matches(selection.path.slice(0, steps[count].end));
    if (next.length === 0) break;
    reached = next;
  }
  return { reached, missing: steps.slice(count) };
}

/** Whether the text is the value between whitespace with a line break, which is most likely layout. */
const isPadded = (text: string, value: string): boolean =>
  trimSpace(text) === value && hasLineEnd(text.replace(value, ''));

/** Whether a step that matches nothing would match, if no text were padded with a line break. */
export function missesByPadding(selection: Selection, step: PathStep): boolean {
  const conditions = conditionsOf(step) ?? [];
  const { path } = selection;
  // Most misses have no such text, and one query for each subject tells.
  const hasPaddedText = ({ subject, value }: Condition): boolean => {
    if (!value) return false;
    const wanted = selection.stringOf(value);
    const found = selection.matches(`${path.slice(0, step.headEnd)}/${subject}`);
    return found.some(({ stringValue }) => isPadded(stringValue, wanted));
  };
  if (!conditions.some(hasPaddedText)) return false;
  const loosened = conditions.map(({ subject, value }) =>
    value ? `[(${subject})[normalize-space() = normalize-space(${value})]]` : `[not(${subject})]`,
  );
  return selection.matches(path.slice(0, step.headEnd) + loosened.join('')).length > 0;
}

/** A sentence for a missing child whose name an attribute has, or the other way round. */
function explainOtherKind(selection: Selection, start: string, last?: Selector | null): string {
  if (last?.kind !== 'child' && last?.kind !== 'attribute') return '';
  const [kind, other] =
    last.kind === 'child' ? ['an attribute', `@${last.name}`] : ['a child element', last.name];
  const found = selection.matches(start + other);
  if (found.length === 0) return '';
  return `There is ${kind} of that name${onLines(selection, found)}, so write "${other}".`;
}

function explainValues(
  selection: Selection,
  step: PathStep,
  { subject, route }: Condition,
): string {
  const start = `${selection.path.slice(0, step.headEnd)}/`;
  const found = selection.matches(start + subject);
  const quoted = found.map(({ stringValue }) => JSON.stringify(abbreviate(stringValue)));
  if (found.length > 0) return ` The values of ${subject} are ${listed(quoted)}.`;
  const owners = start + subject.slice(0, subject.lastIndexOf('/') + 1);
  return ` There is no ${subject}. ${explainOtherKind(selection, owners, route.at(-1))}`.trimEnd();
}

/** For a step whose name matches, but not its predicates: the values that are there. */
function explainPredicates(selection: Selection, step: PathStep, candidates: View[]): string {
  const equations = (conditionsOf(step) ?? []).filter(({ value }) => value);
  const values = equations.map((each) => explainValues(selection, step, each));
  if (missesByPadding(selection, step))
    values.push(
      " One differs only by a line break around it, so compare with normalize-space(…) = '…'.",
    );
  const condition = selection.path.slice(step.headEnd, step.end);
  return `${condition} does not hold for ${describe(selection, candidates)}.${values.join('')}`;
}

/** The names among these that differ from the wanted one by prefix, case or a slip. */
function similarNames(wanted: string, names: readonly string[]): string[] {
  const localOf = (name: string): string => splitPrefixed(name)[1];
  const near = nearSpellings(localOf(wanted), [...new Set(names.map(localOf))]);
  return near.flatMap((local) => names.filter((name) => localOf(name) === local));
}

/** For a step whose name matches nothing: what is there instead. */
function explainName(selection: Selection, step: PathStep, reached: View[]): string {
  const name = step.head.at(-1);
  if (/^(comment|processing-instruction)$/.test(step.head[0]?.text)) return HIDDEN_NODES;
  if (name?.kind !== 'QNAME' || step.head[0].kind === 'DOLLAR') return '';
  const isChild = selectorOf(step.head)?.kind === 'child';
  if (isChild && step.separator === '' && reached[0].nodeName === name.text)
    return `The path starts inside <${name.text}>, so leave that step out, or start with "/".`;

  const otherKind = explainOtherKind(
    selection,
    selection.path.slice(0, step.start),
    selectorOf(step.head),
  );
  if (otherKind) return otherKind;

  const others = selection.matches(`${selection.path.slice(0, name.offset)}*`);
  const names = [...new Set(others.map(({ nodeName }) => nodeName))];
  if (names.includes(name.text)) return `<${name.text}> is there, but in another namespace.`;
  const [similar] = similarNames(name.text, names);
  if (similar !== undefined) {
    const found = others.filter(({ nodeName }) => nodeName === similar);
    return `Did you mean "${similar}"${onLines(selection, found)}?`;
  }
  const there = names.length > 0 ? `The names there are ${listed(names)}.` : '';
  const elsewhere = isChild ? selection.matches(`//${name.text}`) : [];
  if (elsewhere.length === 0) return there;
  return `${there} The name stands elsewhere${onLines(selection, elsewhere)}.`.trimStart();
}

/** Where the path stops and why, in sentences. */
export function explainStop(selection: Selection, { reached, missing }: Stop): string {
  const step = missing.at(0);
  if (!step) return '';
  const { path } = selection;
  const candidates =
    step.predicates.length > 0 ? selection.matches(path.slice(0, step.headEnd)) : [];
  const reason =
    candidates.length > 0
      ? explainPredicates(selection, step, candidates)
      : explainName(selection, step, reached);
  const source = path.slice(step.start, step.end).trim();
  return `It stops at the step "${source}", in ${describe(selection, reached)}. ${reason}`.trimEnd();
}

/** @param hint - A last sentence, which says how the call could allow a miss. */
export function noMatch(selection: Selection, hint?: Hint): MatchError {
  const stop = findStop(selection);
  const { path } = selection;
  const cause = `Nothing matches "${path}". ${explainStop(selection, stop)}`.trimEnd();
  const at = selection.elementAt(stop.reached[0]);
  const error = new MatchError('no-match', cause + (hint?.words ?? ''), path, at);
  return withHints(error, forScripts(` ${HIDDEN_NODES}`), ...(hint ? [hint] : []));
}

export const MISSING_OK: Hint = {
  kind: 'missing_ok',
  words: ' To allow that, pass { missing_ok: true }.',
};

/** The only match. It throws if there is none, or if there are more. */
export function onlyMatch(selection: Selection, matches = selection.matches()): View {
  if (matches.length === 0) throw noMatch(selection);
  if (matches.length === 1) return matches[0];
  const { path } = selection;
  const message = `"${path}" has ${matches.length} matches${onLines(selection, matches)}, but exactly one is needed.`;
  throw new MatchError('many-matches', message, path, selection.elementAt(matches[0]));
}
