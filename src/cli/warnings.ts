/** Warnings on the command line as a whole. None changes the exit status. */
import { DECLARATION } from './changes';
import type { Action, Invocation } from './command-line';
import { PROGRAM, warn } from './failures';
import { splitMarkup } from './markup';
import { asksForDeclaration, pathsOf, variablesIn } from './paths';

function warnOfUnusedVariables({ actions, fields, pathOptions: { variables } }: Invocation): void {
  const additions = actions.filter(({ command }) => command === 'add');
  const used = new Set([
    ...variablesIn(actions.flatMap((action) => pathsOf(action, fields))),
    ...additions.flatMap(({ value }) => splitMarkup(value, variables).names),
  ]);
  for (const name of Object.keys(variables).filter((each) => !used.has(each))) {
    const places = [`In a path, write $${name}.`];
    if (additions.length > 0) places.push(`In MARKUP, write &${name};.`);
    if (actions.some(({ command }) => command === 'set'))
      places.push(`As a value, write set --expr PATH '$${name}'.`);
    warn(PROGRAM, `The variable ${name} is never used. ${places.join(' ')}`);
  }
}

const declaresPrefix = ({ command, create, path }: Action): boolean =>
  command === 'set' && create && DECLARATION.test(path);

export function warnOfSlips(invocation: Invocation): void {
  warnOfUnusedVariables(invocation);
  const { actions, fields, has } = invocation;
  const paths = actions.flatMap((action) =>
    declaresPrefix(action) ? [] : pathsOf(action, fields),
  );
  if (!has('no-resolve-namespaces') && asksForDeclaration(paths))
    warn(PROGRAM, 'A path finds xmlns among the attributes only with --no-resolve-namespaces.');
}

/** With `--missing-ok`, a slip in a path looks like files that need no change. */
export function warnOfMisses({ actions, files }: Invocation, matched: ReadonlySet<Action>): void {
  if (files.length < 2) return;
  for (const { path, each } of actions.filter((action) => !matched.has(action))) {
    const start = each === undefined ? '' : ` from "${each}"`;
    warn(PROGRAM, `Nothing matches "${path}"${start} in any of the ${files.length} files.`);
  }
}
