const fs = require('node:fs');
const { join } = require('node:path');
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

test.each([
  ['core.js', "require('xml-etree').XML('<')", 'src/parse/'],
  [
    'browser.mjs',
    "import('./node_modules/xml-etree/dist/browser.mjs').then((ET) => ET.XML('<'))",
    'src/parse/',
  ],
  ['xslt.js', "require('xml-etree/xslt').XSLT(1, 2, 3)", 'src/engines/transform/xslt.ts'],
  [
    'schema.mjs',
    "import('xml-etree/schema').then(({ DTD }) => DTD())",
    'src/engines/schema/index.mts',
  ],
])('the source map of %s leads a stack trace to sources that it holds', (file, script, source) => {
  const output = node(project, ['--enable-source-maps', '-e', script]);
  expect(output.replaceAll('\\', '/')).toContain(`xml-etree/${source}`);
  const map = JSON.parse(readText(join(PROJECT, 'dist', `${file}.map`)));
  expect(map.sourcesContent.filter(Boolean)).toHaveLength(map.sources.length);
});
