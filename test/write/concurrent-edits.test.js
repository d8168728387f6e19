const { execFile } = require('node:child_process');
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { promisify } = require('node:util');
const ET = require('xml-etree');
const {
  filesBeside,
  posixTest,
  PROJECT,
  readText,
  runScript,
  scratchFile,
  scratchFolder,
} = require('../support/helpers');

const setK = (root) => root.set('k', 1);
const lockOf = (path) => join(dirname(path), '.file.xml.xml-etree-lock');

afterEach(() => jest.restoreAllMocks());

test('no edit that reports success is lost to another process', async () => {
  const path = scratchFile('<r/>');
  const script = `const ET = require(${JSON.stringify(PROJECT)}); let saved = 0;
    for (let round = 0; round < 150; round++) {
      try { saved += ET.edit(process.argv[1], (root) => ET.SubElement(root, 'a')); }
      catch (error) { if (error.code !== 'ERR_FILE_CHANGED') throw error; }
    }
    process.stdout.write(String(saved));`;
  const runs = await Promise.all(
    [1, 2, 3].map(() => promisify(execFile)(process.execPath, ['-e', script, path])),
  );
  const saved = runs.reduce((sum, { stdout }) => sum + Number(stdout), 0);
  expect([ET.parse(path).getroot().length, filesBeside(path)]).toEqual([saved, ['file.xml']]);
});

posixTest('the lock of a killed process is taken over', () => {
  const path = scratchFile('<a/>');
  // The first write loads the serializer, which reads files too.
  runScript(`ET.tostring(ET.Element('a'));
    fs.readFileSync = () => process.kill(process.pid, 'SIGKILL');
    ET.edit(${JSON.stringify(path)}, (root) => root.set('lost', 1));`);
  expect(fs.existsSync(lockOf(path))).toBe(true);
  ET.edit(path, setK);
  expect([readText(path), filesBeside(path)]).toEqual(['<a k="1"/>', ['file.xml']]);
});

test('an edit whose lock was taken over fails, and leaves the later edit alone', () => {
  const path = scratchFile('<a/>');
  const { readFileSync } = fs;
  jest.spyOn(fs, 'readFileSync').mockImplementation((...args) => {
    const content = readFileSync(...args);
    if (args[0] !== path || !fs.existsSync(lockOf(path))) return content;
    fs.rmSync(lockOf(path), { recursive: true });
    fs.writeFileSync(path, '<later/>');
    return content;
  });
  expect(() => ET.edit(path, setK)).toThrow(expect.objectContaining({ code: 'ERR_FILE_CHANGED' }));
  expect([readText(path), filesBeside(path)]).toEqual(['<later/>', ['file.xml']]);
});

test('where no lock can be made, it works without one', () => {
  const path = scratchFile('<a/>');
  jest.spyOn(fs, 'mkdirSync').mockImplementation(() => {
    throw Object.assign(new Error(), { code: 'EACCES' });
  });
  expect([ET.edit(path, setK), readText(path)]).toEqual([true, '<a k="1"/>']);
});

posixTest('it writes the file that it read, even if a link changes meanwhile', () => {
  const [first, second] = [scratchFile('<a/>'), scratchFile('<a/>')];
  const link = join(scratchFolder(), 'link');
  fs.mkdirSync(join(dirname(first), 'sub'));
  fs.symlinkSync(join(dirname(first), 'sub'), link);
  ET.edit(`${link}/../file.xml`, (root) => {
    setK(root);
    fs.unlinkSync(link);
    fs.symlinkSync(second, link);
  });
  expect([first, second].map(readText)).toEqual(['<a k="1"/>', '<a/>']);
});

posixTest('an absolute path needs no working folder', () => {
  const path = scratchFile('<a/>');
  const script = `const gone = ${JSON.stringify(scratchFolder())}; process.chdir(gone); fs.rmdirSync(gone);
    ET.edit(${JSON.stringify(path)}, (root) => root.set('k', 1));`;
  expect([runScript(script).stderr, readText(path)]).toEqual(['', '<a k="1"/>']);
});

describe.each([
  ['its folder', (path) => `${dirname(path)}/*`],
  ['the file alone', (path) => path],
])("under Node's permission model, with %s allowed", (_, allowed) => {
  posixTest.each([
    'ET.edit(path, (root) => root.set("k", 1))',
    'tree.write(path)',
    'tree.writeAsync(path)',
    'ET.xmlfile(path, (file) => file.write(tree.getroot()))',
  ])('%s works', (call) => {
    const path = scratchFile('<a />');
    fs.chmodSync(path, 0o640);
    const flag = process.allowedNodeEnvironmentFlags.has('--permission')
      ? '--permission'
      : '--experimental-permission';
    const flags = [flag, '--no-warnings', '--allow-fs-read=*', `--allow-fs-write=${allowed(path)}`];
    const script = `const path = ${JSON.stringify(path)}, tree = ET.ElementTree(ET.Element('a', { k: 1 })); ${call}`;
    expect([
      runScript(script, { flags }).stderr,
      readText(path),
      fs.statSync(path).mode & 0o777,
    ]).toEqual(['', '<a k="1" />', 0o640]);
  });
});
