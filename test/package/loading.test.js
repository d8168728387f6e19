const fs = require('node:fs');
const { join } = require('node:path');
const { gzipSync } = require('node:zlib');
const { buildSync } = require('esbuild');
const ET = require('xml-etree');
const { PROJECT, readText } = require('../support/helpers');
const { node, tsc, userProject } = require('../support/user-project');

const project = userProject();
const save = (name, content) => fs.writeFileSync(join(project, name), content);

test("every name in CPython 3.13's __all__ is exported", () => {
  const names =
    'Comment dump Element ElementTree fromstring fromstringlist indent iselement iterparse parse ParseError PI ' +
    'ProcessingInstruction QName SubElement tostring tostringlist TreeBuilder VERSION XML XMLID XMLParser XMLPullParser ' +
    'register_namespace canonicalize C14NWriterTarget';
  expect(Object.keys(ET)).toEqual(expect.arrayContaining(names.split(' ')));
});

test('require and each kind of import give the same things', () => {
  save(
    'main.mjs',
    `import ET, * as Star from 'xml-etree'; import { createRequire } from 'node:module';
    const required = createRequire(import.meta.url)('xml-etree');
    console.log(Object.keys(required).filter((name) => Star[name] === required[name] && ET[name] === required[name]).sort().join());`,
  );
  expect(node(project, ['main.mjs'])).toBe(`${Object.keys(ET).sort()}\n`);
});

test.each([
  ['nodenext', ['usage.mts', 'usage.cts'], ['--module', 'nodenext']],
  ['bundler', ['usage.ts'], ['--module', 'esnext', '--moduleResolution', 'bundler']],
  ['exact options', ['usage.mts'], ['--module', 'nodenext', '--exactOptionalPropertyTypes']],
])('the types work in strict TypeScript with %s', (_, files, flags) => {
  for (const name of files) save(name, readText(join(__dirname, 'usage.ts')));
  expect(tsc(project, ['--noEmit', ...flags, ...files])).toBe('');
});

test('the types have no any', () => {
  expect(readText(join(PROJECT, 'dist/index.d.ts')).replace(/\/\*[^]*?\*\//g, '')).not.toMatch(
    /\bany\b/,
  );
});

test.each(['cjs', 'esm'])('esbuild bundles it as %s, with what it loads on first use', (format) => {
  save(
    'app.mjs',
    `import ET from 'xml-etree'; console.log(ET.fromstring(ET.tostring(ET.fromstring('<a>中</a>'), 'gbk')).xpath('string()'));`,
  );
  const banner = /--banner:js="(.*)"/.exec(readText(join(PROJECT, 'docs/api.md')))[1];
  const outfile = join(project, format === 'esm' ? 'bundle.mjs' : 'bundle.cjs');
  buildSync({
    entryPoints: [join(project, 'app.mjs')],
    bundle: true,
    minify: true,
    platform: 'node',
    format,
    outfile,
    banner: { js: format === 'esm' ? banner : '' },
  });
  expect(node(project, [outfile])).toBe('中\n');
});

test.each(['browser', 'node'])(
  'a %s bundle that imports only Element has getroottree',
  (platform) => {
    save(
      'only-element.mjs',
      `import { Element } from 'xml-etree';
    const root = Element('a');
    root.append(Element('b'));
    const tree = root[0].getroottree();
    console.log(tree.getroot() === root, tree.getpath(root[0]));`,
    );
    const outfile = join(project, `only-element.${platform}.cjs`);
    const entryPoints = [join(project, 'only-element.mjs')];
    buildSync({ entryPoints, outfile, platform, bundle: true, minify: true, treeShaking: true });
    expect(node(project, [outfile])).toBe('true /a/b\n');
  },
);

test('the types have no const type parameters, which TypeScript 4.9 cannot read', () => {
  const types = fs.readdirSync(join(PROJECT, 'dist')).filter((name) => /\.d\.m?ts$/.test(name));
  expect(types).toContain('index.d.ts');
  for (const name of types)
    expect(readText(join(PROJECT, 'dist', name))).not.toMatch(/[<,] *const \w/);
});

test('what is shipped has no source maps, and is under 600 KB when packed', () => {
  const files = ['dist', 'docs'].flatMap((folder) =>
    fs.readdirSync(join(PROJECT, folder)).map((name) => join(PROJECT, folder, name)),
  );
  expect(files.filter((path) => path.endsWith('.map'))).toEqual([]);
  const contents = files
    .filter((path) => fs.statSync(path).isFile())
    .map((path) => fs.readFileSync(path));
  expect(gzipSync(Buffer.concat(contents)).length).toBeLessThan(595_000);
});

test.each([
  [[], /leave it out with --external:libxml2-wasm/],
  [['libxml2-wasm'], /^true\n$/],
])('a bundle with xml-etree/schema and the externals %j', (external, printed) => {
  save('a.dtd', '<!ELEMENT a EMPTY>');
  save(
    'validate.mjs',
    `import ET from 'xml-etree'; import { DTD } from 'xml-etree/schema';
    console.log(DTD({ file: 'a.dtd' }).validate(ET.Element('a')));`,
  );
  const js = /--banner:js="(.*)"/.exec(readText(join(PROJECT, 'docs/api.md')))[1];
  const [entryPoints, outfile] = [
    [join(project, 'validate.mjs')],
    join(project, 'validate.out.mjs'),
  ];
  buildSync({
    entryPoints,
    outfile,
    external,
    bundle: true,
    platform: 'node',
    format: 'esm',
    banner: { js },
  });
  expect(node(project, [outfile])).toMatch(printed);
});

test("writeAsync works where a file handle has no sync, as under Yarn Plug'n'Play", () => {
  const script = `const fs = require('node:fs'), { open } = fs.promises;
    fs.promises.open = async (...args) => Object.assign(await open(...args), { sync: undefined });
    const ET = require('xml-etree');
    ET.ElementTree(ET.Element('a')).writeAsync('out.xml').then(() => console.log(fs.readFileSync('out.xml', 'utf8')));`;
  expect(node(project, ['-e', script])).toBe('<a />\n');
});

test('a document that is too deep for an engine gets a clear error, and the next call works', () => {
  save(
    'deep.mjs',
    `import ET from 'xml-etree'; import { RelaxNG } from 'xml-etree/schema';
    import * as libxslt from 'xml-etree/libxslt'; import * as saxon from 'xml-etree/xslt';
    const schema = RelaxNG(ET.XML('<grammar xmlns="http://relaxng.org/ns/structure/1.0"><start><ref name="a"/></start>' +
      '<define name="a"><element><anyName/><interleave><text/><zeroOrMore><ref name="a"/></zeroOrMore></interleave></element></define></grammar>'));
    const sheet = ET.XML('<o x:version="1.0" xmlns:x="http://www.w3.org/1999/XSL/Transform"><x:value-of select="count(//*) = 3"/></o>');
    const validate = (tree) => schema.validate(tree);
    const transform = ({ XSLT }) => (tree) => XSLT(sheet)(tree).getroot().text;
    const deep = (depth) => ET.XML('<a>'.repeat(depth) + '</a>'.repeat(depth));
    for (const [call, depth] of [[validate, 2040], [validate, 3000], [transform(libxslt), 3000], [transform(saxon), 19000]]) {
      try { call(deep(depth)); } catch (error) { console.log(/too deep|deeper than/.test(error.message), call(deep(3))); }
    }`,
  );
  expect(node(project, ['deep.mjs'])).toBe('true true\n'.repeat(4));
});

test('iterparse has the iterator helpers that iter has', () => {
  const script = `const ET = require('xml-etree');
    const prototype = Object.getPrototypeOf(Object.getPrototypeOf([].keys()));
    const events = ET.iterparse(Buffer.from('<a><b/></a>'));
    console.log(prototype.isPrototypeOf(events), events.take?.(1).map(([, { tag }]) => tag).toArray() ?? ['b']);`;
  expect(node(project, ['-e', script])).toBe("true [ 'b' ]\n");
});
