/** Keeps an edit call from doing half of its job on comments or PIs that the tree does not show. */
import type { Step } from '../../xpath/package/api';
import { COMMENT_TAG, PI_TAG } from '../../base/node';
import { PathError } from '../../base/path-error';
import { subtree } from '../../base/walk';
import { xpathPackage } from '../../xpath/package/load';
import type { StepPlan } from '../../xpath/steps/plan';
import { compileExpression, stepsIn } from '../../xpath/syntax/compile';
import { tokenizeExpression } from '../../xpath/syntax/tokens';
import { NodeType, type View } from '../../xpath/view';
import type { Element } from '../element';
import { nodeOf, type Selection } from './selection';

const KINDS = [
  {
    type: 'COMMENT',
    word: 'comment',
    tag: COMMENT_TAG,
    plural: 'comments',
    option: 'insert_comments',
  },
  { type: 'PI', word: 'processing-instruction', tag: PI_TAG, plural: 'PIs', option: 'insert_pis' },
] as const;

/** The elements in whose content a step looks for comments or PIs, when it is taken from one node. */
function searchedBy(
  { axis, isAtAnyDepth }: StepPlan,
  origin: View,
  root: Element,
): Iterable<Element> {
  const own = nodeOf(origin);
  if (axis.endsWith('sibling')) return [nodeOf(origin.parentNode) ?? []].flat();
  if (axis === 'following' || axis === 'preceding') return own === root ? [] : subtree(root);
  if (axis === 'child' && !isAtAnyDepth) return own ? [own] : [];
  if (axis !== 'child' && axis !== 'descendant') return [];
  return origin.nodeType === NodeType.document ? subtree(root) : own ? subtree(own) : [];
}

/** Throws if the path looks for a comment or a PI in a place where the tree hides one. */
export function expectNoSearchForHidden(selection: Selection): void {
  const { path, root } = selection;
  const {
    NodeTest,
    Step: { STEPNAMES },
  } = xpathPackage();
  const steps = [...stepsIn(compileExpression(path).parsed.expression)];
  const axisOf = (step: Step): string => STEPNAMES[step.axis];
  // In `a[not(node())]`, an element that holds only a hidden node would pass for empty.
  const emptinessTests = steps.flatMap(([step, isInPredicate]) =>
    isInPredicate && step.nodeTest.type === NodeTest.NODE && axisOf(step) === 'child' ? [step] : [],
  );
  for (const { type, word, tag, plural, option } of KINDS) {
    const searches = steps.flatMap(([step]) =>
      step.nodeTest.type === NodeTest[type] ? [step] : [],
    );
    if (searches.length + emptinessTests.length === 0) continue;
    const checked = new Set<Element>();
    const check = (element: Element): void => {
      const origin = checked.has(element) ? null : element._origin;
      checked.add(element);
      if (!origin || origin.withoutHidden(tag) === origin) return;
      const cause = `This would miss the ${plural} inside the root, which the tree does not show.`;
      const token = tokenizeExpression(path).find(({ text }) => text === word || text === 'node');
      throw new PathError(`${cause} Parse with { ${option}: true }.`, path, token?.offset ?? null);
    };
    // In `node()/self::comment()`, it is an earlier step that looks, and that may look anywhere.
    if (searches.some((step) => axisOf(step).endsWith('self')))
      for (const each of subtree(root)) check(each);
    const searched: Iterable<Element>[] = [];
    selection.evaluate(path, selection.context, (plan, origins) => {
      for (const origin of origins) {
        const isEmptinessTest = emptinessTests.includes(plan.step) && !origin.firstChild;
        if (isEmptinessTest || searches.includes(plan.step))
          searched.push(searchedBy(plan, origin, root));
      }
    });
    for (const elements of searched) for (const element of elements) check(element);
  }
}
