// The dependencies are CommonJS, of which a bundler can leave out nothing. Their versions are pinned.
import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** The statements of the `xpath` package that never run for us, by how they start. */
const UNUSED_IN_XPATH = [
  // src/xpath has its own tokenizer, steps, name tests, document order and string functions.
  /^(XPathParser\.prototype\.tokenize|Utilities\.(isLetter|isNCNameChar)) /,
  /^(PathExpr\.applyStep|var (apply(Following|Preceding)Step|getPrefixForNamespaceNode)) /,
  /^NodeTest\.(nameSpaceMatches|localNameMatches|hasPrefix) /,
  /^VariableResolver\.prototype\.getVariable /,
  /^(function )?(AVLTree|nodeOrder|XPathNamespace)\b/,
  /^XNodeSet\.prototype\.(buildTree|first|add|toArray|toArrayRec|stringFor\w+) /,
  /^(Functions\.(substring|stringLength|translate)|XNumber\.prototype\.toString) |^function pad/,
  /^NamespaceResolver\.prototype\.getNamespace /,
  // It spells no expression.
  /^(XPath|\w*Operation|PathExpr|LocationPath|Step|FunctionCall|VariableReference)\.prototype\.toString /,
  /^PathExpr\.predicates?String /,
  // It uses neither the W3C interface, which would also patch a page's document, nor the shortcuts.
  /^(function |var )?(XPathExpression|XPathResult|XPathException|\w*XPathNSResolver\w*|installDOM3XPathSupport)\b/,
  /^(try |\(function |assign\(\s*exports|exports\.|var (isArrayOfNodes|isNodeOfType) )/,
  /^(Utilities\.(coalesceText|getElementById)|XPathContext\.prototype\.extend) /,
];

/** Those of `Package` in src/xpath/package.ts. */
const EXPORTS =
  'XPathParser, XPathContext, FunctionResolver, XNodeSet, XNumber, XString, XBoolean, BarOperation, Step, NodeTest, PathExpr';

const firstFunction = (node) =>
  ts.isFunctionExpression(node) ? node : ts.forEachChild(node, firstFunction);

/** We give the parser a handler of our own, so it needs none that builds a DOM. */
const UNUSED_IN_DOM_PARSER = [
  /^(DOMHandler\.prototype|'endDTD,)/,
  /^function (position|_locator|_toString|appendElement|onErrorStopParsing|onWarningStopParsing)\(/,
  /^exports\.(__DOMHandler|on\w+StopParsing) /,
];

/** It reads no HTML for us, and counts no lines. */
const UNUSED_IN_SAX = [
  /^function (parseHtmlSpecialContent|copyLocator)\(/,
  /^var isHTML(Escapable)?RawTextElement /,
  /^exports\.(?!XMLReader )/,
];

/** Nothing in xmldom itself asks for these. */
const UNUSED_IN_CONVENTIONS = [
  /^(var |function |exports\.)(HTML_BOOLEAN_ATTRIBUTES|isHTMLBooleanAttribute)\b/,
];

const UNUSED_IN_XMLDOM_INDEX = [
  /^exports\.(?!(DOMImplementation|DOMParser|ParseError|XMLSerializer) )/,
];

const parseFile = (path) =>
  ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);

function without(unused, { statements }) {
  const texts = statements.map((each) => each.getText());
  const stale = unused.find((pattern) => !texts.some((text) => pattern.test(text)));
  if (stale) throw new Error(`A dependency has changed: no statement matches ${stale}.`);
  return texts.filter((text) => !unused.some((pattern) => pattern.test(text))).join('\n');
}

export const trimmedXPath = (path) =>
  `${without(UNUSED_IN_XPATH, firstFunction(parseFile(path)).body)}\nexport default { ${EXPORTS} };`;

const trimmedBy = (unused) => (path) => without(unused, parseFile(path));

/** The files of xmldom that are trimmed, each with its rewrite. */
export const TRIMMED_XMLDOM = [
  [/xmldom.lib.index\.js$/, trimmedBy(UNUSED_IN_XMLDOM_INDEX)],
  [/xmldom.lib.dom-parser\.js$/, trimmedBy(UNUSED_IN_DOM_PARSER)],
  [/xmldom.lib.sax\.js$/, trimmedBy(UNUSED_IN_SAX)],
  [/xmldom.lib.conventions\.js$/, trimmedBy(UNUSED_IN_CONVENTIONS)],
];
