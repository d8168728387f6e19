import type { Hint } from '../base/hints';
import type { TreeNode } from '../base/node';
import { PathError } from '../base/path-error';
import type { StepWatcher } from './package/api';
import { type EngineValue, type Focus, runEngine } from './package/engine';
import { compileExpression, invalidExpression } from './syntax/compile';
import { checkTypes } from './syntax/types';
import { DocumentView, NodeType, NodeView, type TreeAccess, type View } from './view';

export type QueryItem<Node> = Node | string | [prefix: string, uri: string];
export type QueryValue<Node> = string | number | boolean | Node[];

export interface Query<Node> {
  expression: string;
  /** The root element: the only child of `/`. */
  root: Node;
  /** Where a relative expression starts. */
  context: Node;
  uriOf(prefix: string): string | null | undefined;
  /** What a candidate declares a prefix as, if neither the caller nor the context has settled it. */
  uriAt(candidate: Node, prefix: string): string | undefined;
  /** The namespace of the tags that have no prefix in the expression, or `null` for any that is written without one. */
  defaultNamespace: string | null;
  variables: Map<string, QueryValue<Node>>;
  onStep?: StepWatcher;
  focus?: Focus;
}

function toItems<Node extends TreeNode<Node>>(views: readonly View[]): QueryItem<Node>[] {
  const toItem = (view: View): QueryItem<Node> => {
    if (view instanceof NodeView) return view.node as Node;
    return view.nodeType === NodeType.namespace
      ? [view.nodeName, view.stringValue]
      : view.stringValue;
  };
  // The document has no Element to stand for it, and lxml leaves it out too.
  return views.filter(({ nodeType }) => nodeType !== NodeType.document).map(toItem);
}

/** Like {@link selectViews}, with nodes and strings in place of the views. */
export function runQuery<Node extends TreeNode<Node>>(
  query: Query<Node>,
  tree: TreeAccess<Node>,
): QueryItem<Node>[] | string | number | boolean {
  const result = selectViews(query, tree);
  return Array.isArray(result) ? toItems<Node>(result) : result;
}

/** Evaluates XPath 1.0 over a view of the live tree. */
export function selectViews<Node extends TreeNode<Node>>(
  query: Query<Node>,
  tree: TreeAccess<Node>,
): EngineValue {
  const { expression } = query;
  const document = new DocumentView(query.root, tree);
  const compiled = compileExpression(expression);
  const fail = (cause: string, offset: number, hint?: Hint): never => {
    throw new PathError(cause, expression, offset, hint);
  };

  const namespaces = new Map<string, string>();
  if (query.defaultNamespace !== null) namespaces.set('', query.defaultNamespace);
  for (const { text: prefix, offset } of compiled.prefixes) {
    const cause = `The prefix "${prefix}" is unknown.`;
    const words = ` Pass { namespaces: { ${prefix}: 'its namespace' } }.`;
    const hint: Hint = { kind: 'namespaces', words, subject: prefix };
    if (prefix === 'xmlns' && query.uriOf(prefix) === undefined)
      fail(
        'To XPath, a namespace declaration is no attribute. A new name is given the declaration that it needs.',
        offset,
      );
    const uri = query.uriOf(prefix);
    // `null` means that the tree uses the prefix without declaring it. It is then matched as text.
    if (uri !== null) namespaces.set(prefix, uri ?? fail(cause, offset, hint));
  }
  const getNamespace = (prefix: string, candidate?: View): string | undefined => {
    const element = candidate?.ownerElement ?? candidate;
    const isPrefixedTest = prefix !== '' && element instanceof NodeView;
    return isPrefixedTest ? query.uriAt(element.node as Node, prefix) : namespaces.get(prefix);
  };
  const variables = new Map<string, EngineValue>();
  for (const { text: name, offset } of compiled.variables) {
    const words = ` Pass { variables: { ${name}: … } }.`;
    const value =
      query.variables.get(name) ??
      fail(`$${name} has no value.`, offset, { kind: 'variables', words, subject: name });
    const toView = (node: Node): View =>
      document.viewOf(node) ?? fail(`$${name} holds an element of another tree.`, offset);
    variables.set(name, Array.isArray(value) ? value.map(toView) : value);
  }

  const {
    node = document.viewOf(query.context) as View,
    position = 1,
    size = 1,
  } = query.focus ?? {};
  try {
    checkTypes(compiled.parsed.expression, (name) => Array.isArray(variables.get(name)));
    return runEngine(
      compiled.parsed,
      { node, position, size },
      { getNamespace, onStep: query.onStep },
      variables,
    );
  } catch (error) {
    // A TypeError is about the tree, such as a cycle in it, and not about the expression.
    throw error instanceof TypeError ? error : invalidExpression(error, expression);
  }
}
