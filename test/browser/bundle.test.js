const fs = require('node:fs');
const { join } = require('node:path');
const vm = require('node:vm');
const { gzipSync } = require('node:zlib');
const { buildSync } = require('esbuild');
const { checks } = require('../fuzz/checks');
const { readText, scratchFolder } = require('../support/helpers');
const { Random } = require('../support/random');
const { node, tsc, userProject } = require('../support/user-project');

const project = userProject([]);
const save = (name, content) => fs.writeFileSync(join(project, name), content);
fs.copyFileSync(join(__dirname, 'scenario.mjs'), join(project, 'scenario.mjs'));
save('all.mjs', "export { default } from 'xml-etree';");

function bundle(name) {
  const options = { bundle: true, minify: true, platform: 'browser', globalName: 'scenario' };
  return buildSync({ entryPoints: [join(project, name)], write: false, ...options }).outputFiles[0]
    .text;
}

/** A context with a few of the web's globals, and none of Node's. */
function inWebContext() {
  const web = {
    TextDecoder,
    TextEncoder,
    URL,
    URLSearchParams,
    ReadableStream,
    WritableStream,
    setTimeout,
  };
  return vm.runInNewContext(`${bundle('scenario.mjs')}; scenario`, web);
}

test('without Node, the bundle gives what Node gives', async () => {
  const script =
    "import('./scenario.mjs').then((all) => all.sameAsInNode()).then((result) => console.log(JSON.stringify(result)))";
  const result = JSON.parse(JSON.stringify(await inWebContext().sameAsInNode()));
  expect(result).toEqual(JSON.parse(node(project, ['-e', script])));
  expect(result.xpath).toEqual(['1', '<&']);
});

describe("with the browser's bytes and encodings, it passes the fuzzer's checks", () => {
  const bundled = new Function(`${bundle('all.mjs')}; return scenario.default;`)();

  test.each(Object.keys(checks))('%s', (name) => {
    for (let seed = 1; seed <= Number(process.env.FUZZ_RUNS ?? 60) / 3; seed++) {
      try {
        checks[name](bundled, new Random(seed));
      } catch (error) {
        if (!/gb18030 can be read but not written/i.test(error.message)) throw error;
      }
    }
  });
});

test('dist/browser.mjs imports nothing, so a page can load it without a bundler', () => {
  const alone = scratchFolder();
  fs.copyFileSync(join(project, 'node_modules/xml-etree/dist/browser.mjs'), join(alone, 'et.mjs'));
  const script =
    "import('./et.mjs').then(({ XML }) => console.log(XML('<a>1</a>').xpath('. + 1')))";
  expect(node(alone, ['-e', script])).toBe('2\n');
  expect(readText(join(alone, 'et.mjs'))).not.toMatch(/^import /m);
});

test('what needs Node names what to use instead', () => {
  expect({ ...inWebContext().onlyOutsideNode() }).toEqual({
    bytes: 'Uint8Array',
    parse: expect.stringContaining('Use fromstring'),
    write: expect.stringContaining('Use tostring'),
    edit: expect.stringContaining('rewrite'),
    writeGbk: expect.stringContaining("{ encoding: 'utf-8' }"),
    readCp437: expect.stringContaining('pass a string'),
  });
});

test('all of it is at most 170 KB, minified and gzipped', () => {
  expect(gzipSync(bundle('all.mjs')).length).toBeLessThanOrEqual(170_000);
});

test.each([[[]], [['--customConditions', 'browser']]])(
  'the types need no @types/node, with %j',
  (flags) => {
    save(
      'page.ts',
      "import ET from 'xml-etree'; export const blob = new Blob([ET.tostring(ET.Element('a'), 'utf-8')]);\n// @ts-expect-error\nET.tostring(ET.Element('a'), 'utf-8').readUInt8(0);",
    );
    const forPages = ['--module', 'esnext', '--moduleResolution', 'bundler', '--lib', 'es2022,dom'];
    expect(tsc(project, ['--noEmit', ...forPages, ...flags, 'page.ts'])).toBe('');
  },
);

test("with the conditions of jest's jsdom environment, files still work", () => {
  save(
    'jest.config.json',
    '{ "transform": {}, "testEnvironmentOptions": { "customExportConditions": ["browser"] } }',
  );
  save(
    'user.test.js',
    `const ET = require('xml-etree');
    test('files', () => { ET.ElementTree(ET.Element('a')).write('a.xml'); expect(ET.parse('a.xml').getroot().tag).toBe('a'); });`,
  );
  expect(node(project, [require.resolve('jest/bin/jest'), '--config', 'jest.config.json'])).toMatch(
    /Tests: +1 passed/,
  );
});
