/** What the paths of a command line ask for, before any file is read. */
import { compileExpression, type Step, stepsIn, xpathPackage } from '../core';
import type { Action } from './command-line';

/** An edit's paths and expressions. A `get` has its fields too. */
export const pathsOf = (action: Action, fields: string[] = []): string[] =>
  [action.path, action.each, action.unless, action.isExpression && action.value, ...fields].filter(
    (path): path is string => Boolean(path),
  );

/** A path with a fault is left out here. It is reported when it is run. */
function compiled(paths: string[]): ReturnType<typeof compileExpression>[] {
  return paths.flatMap((path) => {
    try {
      return compileExpression(path);
    } catch {
      return [];
    }
  });
}

const stepsOf = (paths: string[]): [Step, isInPredicate: boolean][] =>
  compiled(paths).flatMap(({ parsed }) => [...stepsIn(parsed.expression)]);

export const variablesIn = (paths: string[]): string[] =>
  compiled(paths).flatMap(({ variables }) => variables.map(({ text }) => text));

/** Whether a path looks for this kind of node, which a tree has only on request. */
export const asksFor = (type: 'COMMENT' | 'PI', paths: string[]): boolean =>
  stepsOf(paths).some(([{ nodeTest, axis }, isInPredicate]) => {
    const { NodeTest, Step } = xpathPackage();
    // ".", ".." and "//" are short for steps with node(), and ask for nothing.
    const isWrittenOut = !/self$|parent/.test(Step.STEPNAMES[axis]);
    // In `a[not(node())]`, an element that holds only a comment must not pass for empty.
    const asksForAll = isInPredicate && nodeTest.type === NodeTest.NODE && isWrittenOut;
    return asksForAll || nodeTest.type === NodeTest[type];
  });

/** Whether a path names `xmlns` or `xmlns:p`, which XPath does not take for attributes. */
export const asksForDeclaration = (paths: string[]): boolean =>
  stepsOf(paths).some(([{ nodeTest }]) => (nodeTest.prefix || nodeTest.localName) === 'xmlns');
