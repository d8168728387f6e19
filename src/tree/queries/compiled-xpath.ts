import { entriesOf, expectString } from '../../base/arguments';
import { bind } from '../../base/signature';
import { compileExpression } from '../../xpath/syntax/compile';
import type { Element } from '../element';
import { evaluateXPath, XPATH_OPTIONS, type XPathOptions, type XPathResult } from './queries';
import { topOf, type HasRoot } from '../top';

/** An XPath expression that is ready to run: call it with an element or a tree, and any variables. */
export interface XPath {
  <Result extends XPathResult = XPathResult>(
    node: Element | HasRoot,
    variables?: XPathOptions['variables'],
  ): Result;
  /** The expression. */
  readonly path: string;
}

/** Makes an {@link XPath}, with or without `new`. */
export interface XPathConstructor {
  /** Checks the expression at once, and throws a `PathError` if it is wrong. */
  new (path: string, options?: XPathOptions): XPath;
  /** Checks the expression at once, and throws a `PathError` if it is wrong. */
  (path: string, options?: XPathOptions): XPath;
}

/** lxml's compiled expression: `const titles = XPath('//a:title', { namespaces }); titles(root)`. */
export const XPath = function XPath(...args: unknown[]) {
  const [path, { namespaces, variables: fixed = {} }] = bind<XPathOptions, [string]>(
    'XPath(path, [])',
    args,
    XPATH_OPTIONS,
  );
  compileExpression(expectString('An XPath expression', path));
  function evaluate(node: unknown, given: object): XPathResult {
    [node, given] = bind('XPath(_etree_or_element, [])', arguments);
    const variables = new Map([...entriesOf('variables', fixed), ...Object.entries(given)]);
    return evaluateXPath(topOf('The first argument of an XPath', node), path, {
      namespaces,
      variables,
    });
  }
  return Object.assign(evaluate, { path });
} as unknown as XPathConstructor;
