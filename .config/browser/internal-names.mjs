import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));

/** The texts that `pick` finds among all nodes of the files. */
function collect(paths, pick) {
  const found = new Set();
  const visit = (node) => {
    for (const text of pick(node) ?? []) found.add(text);
    ts.forEachChild(node, visit);
  };
  for (const path of paths)
    visit(ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true));
  return found;
}

const isMember = (node) =>
  ts.isClassElement(node) || ts.isTypeElement(node) || (ts.isParameter(node) && node.modifiers);
const member = (node) =>
  isMember(node) && node.name && ts.isIdentifier(node.name) ? [node.name.text] : null;
const word = (node) => (ts.isIdentifier(node) || ts.isStringLiteral(node) ? [node.text] : null);
const quoted = (node) => (ts.isStringLiteralLike(node) ? [node.text] : null);

const imported = (node) =>
  ts.isImportSpecifier(node) ? [(node.propertyName ?? node.name).text] : null;
const accessed = (node) => (ts.isPropertyAccessExpression(node) ? [node.name.text] : null);

/** Files that use objects which a user or the runtime has made. */
const AT_THE_EDGE = /src.(io|dom|base.(promises|arguments|signature))|\.browser\.ts$/;

/** The properties that can take shorter names: nothing outside the bundle, and no string in it, refers to them. */
export function internalNames() {
  const source = filesIn('src', /\.ts$/);
  const inXmldom = (...names) => names.map((name) => `node_modules/@xmldom/xmldom/lib/${name}.js`);
  const engines = ['node_modules/xpath/xpath.js', ...inXmldom('sax', 'grammar', 'dom-parser')];
  const taken = [
    collect(['dist/index.d.ts'], word),
    collect([...source, ...engines], quoted),
    collect(source, imported),
    collect(filesIn('node_modules/typescript/lib', /^lib\.es/), member),
    collect(
      source.filter((path) => AT_THE_EDGE.test(path)),
      accessed,
    ),
    // toDOM hands out xmldom's objects.
    collect(inXmldom('dom', 'errors', 'conventions'), word),
  ];
  const names = new Set([...collect(source, member), ...collect(engines, accessed)]);
  // A user's subclass could clash with a short name, so what public classes keep for us stays too.
  return [...names].filter(
    (name) => !name.startsWith('_') && !taken.some((each) => each.has(name)),
  );
}
