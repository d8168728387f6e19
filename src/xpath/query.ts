import { memoized } from '../base/memo';
import { splitPrefixed } from '../base/names';
import type { TreeNode } from '../base/node';
import { suggest } from '../base/options';
import { PathError } from '../base/path-error';
import { runEngine, type EngineValue } from './engine';
import { DocumentView, NodeType, NodeView, type TreeAccess, type View } from './view';

export type QueryItem<Node> = Node | string | [prefix: string, uri: string];
export type QueryValue<Node> = string | number | boolean | Node[];

export interface Query<Node> {
  expression: string;
  /** What `/` holds. */
  root: Node;
  /** Where a relative expression starts. */
  context: Node;
  uriOf(prefix: string): string | null | undefined;
  variables: ReadonlyMap<string, QueryValue<Node>>;
}

const FUNCTIONS = (
  'last position count id local-name namespace-uri name string concat starts-with contains ' +
  'substring-before substring-after substring string-length normalize-space translate boolean ' +
  'not true false lang number sum floor ceiling round comment text processing-instruction node'
).split(' ');
const OPERATORS = ['and', 'or', 'div', 'mod'];

const NAME = '[\\p{L}_][\\p{L}\\p{M}\\p{N}_.\\-\\u00B7]*';
const NAME_OR_LITERAL = new RegExp(
  `"[^"]*"|'[^']*'|\\{|(\\$\\s*)?(${NAME}(?::(?:${NAME}|\\*))?)(\\s*\\()?`,
  'gu',
);

type Use = [kind: 'prefix' | 'variable', name: string, offset: number];

/** The prefixes and variables in use. The package would miss a wrong one that no node reaches. */
const namesInUse = memoized((expression): Use[] => {
  const uses: Use[] = [];
  for (const { 0: found, 1: dollar, 2: name, 3: call, index } of expression.matchAll(
    NAME_OR_LITERAL,
  )) {
    if (found === '{')
      throw new PathError('XPath has no {uri}name: use a prefix.', expression, index);
    if (name === undefined) continue;
    const [prefix] = splitPrefixed(name);
    if (dollar) {
      uses.push(['variable', name, index]);
    } else if (call && !FUNCTIONS.includes(name) && !OPERATORS.includes(name)) {
      const cause = `XPath 1.0 has no function ${name}(). ${suggest(name, FUNCTIONS)}`;
      throw new PathError(cause, expression, index);
    } else if (prefix !== '') {
      uses.push(['prefix', prefix, index]);
    }
  }
  return uses;
});

function engineError(error: unknown, expression: string): unknown {
  // Our own errors, such as that for a cycle, pass through.
  if (error instanceof TypeError) return error;
  const reason = String((error as Error).message)
    .replace(/^XPath parse error$/, 'bad syntax')
    .replace(/\.$/, '');

  return new PathError(`This is not a valid XPath 1.0 expression: ${reason}.`, expression, null);
}

function toItems<Node extends TreeNode<Node>>(view: View): QueryItem<Node>[] {
  if (view instanceof NodeView) return [view.node as Node];
  if (view.nodeType === NodeType.namespace) return [[view.nodeName, view.stringValue]];
  // The document has no Element to stand for it, and lxml leaves it out too.
  return view.nodeType === NodeType.document ? [] : [view.stringValue];
}

/** Evaluates XPath 1.0 over a view of the live tree. */
export function runQuery<Node extends TreeNode<Node>>(
  query: Query<Node>,
  tree: TreeAccess<Node>,
): QueryItem<Node>[] | string | number | boolean {
  const { expression } = query;
  const document = new DocumentView(query.root, tree);
  const namespaces = new Map<string, string>();
  const variables = new Map<string, EngineValue>();
  for (const [kind, name, offset] of namesInUse(expression)) {
    const fail = (cause: string): never => {
      throw new PathError(cause, expression, offset);
    };
    if (kind === 'prefix') {
      const cure = `Pass { namespaces: { ${name}: 'its namespace' } }.`;
      namespaces.set(name, query.uriOf(name) ?? fail(`The prefix "${name}" is unknown. ${cure}`));
      continue;
    }
    const value =
      query.variables.get(name) ??
      fail(`$${name} has no value. Pass { variables: { ${name}: … } }.`);
    const toView = (node: Node): View =>
      document.viewOf(node) ?? fail(`$${name} holds an element of another tree.`);
    variables.set(name, Array.isArray(value) ? value.map(toView) : value);
  }

  let result: EngineValue;
  try {
    result = runEngine(expression, document.viewOf(query.context) as View, namespaces, variables);
  } catch (error) {
    throw engineError(error, expression);
  }
  return Array.isArray(result) ? result.flatMap((view) => toItems<Node>(view)) : result;
}
