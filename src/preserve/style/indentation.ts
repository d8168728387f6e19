/** How far a file indents children. */

import type { Question } from './file-style';
import type { Placement } from './placement';

const DEFAULT_STEP = '  ';

/** Many files indent every level but the first, so the root is no example. */
const stepBelowRoot: Question<string> = (example) => (example.parent ? example.step : undefined);

/** The indentation of one level, inside an element that does not show its own. */
export function stepInside({ precedents, step }: Placement): string {
  const inLike = precedents.ofLike(stepBelowRoot);
  if (inLike !== undefined) return inLike;
  return step !== '' ? step : (precedents.ofAll(stepBelowRoot) ?? DEFAULT_STEP);
}
