const { execFileSync, spawn } = require('node:child_process');
const { text } = require('node:stream/consumers');
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { pathToFileURL } = require('node:url');
const ET = require('xml-etree');
const {
  filesBeside,
  posixTest,
  readText,
  runScript,
  scratchFile,
  scratchFolder,
} = require('../support/helpers');

const tree = ET.ElementTree(ET.fromstring('<new>é</new>'));
const realOpen = fs.openSync;
const NEW = '<new>&#233;</new>';
const failure = (code) => () => {
  throw Object.assign(new Error(code), { code });
};

afterEach(() => jest.restoreAllMocks());

test('write takes a path, a URL, a descriptor and a writer', () => {
  const [path, other, third] = ['a', 'b', 'c'].map((name) => join(scratchFolder(), name));
  tree.write(path);
  tree.write(pathToFileURL(other), 'utf-8', true);
  const descriptor = fs.openSync(third, 'w');
  tree.write(descriptor);
  fs.closeSync(descriptor);
  const chunks = [];
  tree.write({ write: (chunk) => chunks.push(chunk) }, 'unicode');
  expect([path, other, third].map(readText)).toEqual([
    NEW,
    "<?xml version='1.0' encoding='utf-8'?>\n<new>é</new>",
    NEW,
  ]);
  expect(chunks.reduce((all, chunk) => all + typeof chunk, '')).toMatch(/^(string)+$/);
  expect(() => tree.write({})).toThrow(/a write method/);
});

describe.each([
  ['write', (path) => tree.write(path)],
  ['writeAsync', (path) => tree.writeAsync(path)],
  [
    'xmlfile',
    (path) => ET.xmlfile(path, { encoding: 'us-ascii' }, (file) => file.write(tree.getroot())),
  ],
])('%s to a path', (_, write) => {
  test.each([
    ['openSync', 'ENOSPC'],
    ['fsyncSync', 'ENOSPC'],
    ['renameSync', 'EIO'],
  ])('keeps the old file if %s fails with %s', async (step, code) => {
    const path = scratchFile('<old/>');
    jest.spyOn(fs, step).mockImplementationOnce(failure(code));
    await expect((async () => write(path))()).rejects.toMatchObject({ code });
    expect([readText(path), filesBeside(path)]).toEqual(['<old/>', ['file.xml']]);
  });

  test.each([
    ['a read-only folder', 'openSync', 'EACCES'],
    ['a bind mount', 'renameSync', 'EBUSY'],
  ])('writes in place in %s', async (_, step, code) => {
    const path = scratchFile(`<old>${'x'.repeat(100)}</old>`);
    const { ino } = fs.statSync(path);
    jest
      .spyOn(fs, step)
      .mockImplementation((...args) =>
        /\.tmp$/.test(args[0]) ? failure(code)() : realOpen(...args),
      );
    await write(path);
    expect([readText(path), fs.statSync(path).ino, filesBeside(path)]).toEqual([
      NEW,
      ino,
      ['file.xml'],
    ]);
  });

  posixTest('keeps the mode and the owner, and follows links', async () => {
    const path = scratchFile('<old/>');
    const owner = process.getuid() === 0 ? 12345 : process.getuid();
    fs.chownSync(path, owner, -1);
    fs.chmodSync(path, 0o640);
    const [link, dangling] = ['link', 'dangling'].map((name) => join(dirname(path), name));
    fs.symlinkSync('file.xml', link);
    fs.symlinkSync('later.xml', dangling);
    await write(link);
    await write(dangling);
    const { mode, uid } = fs.statSync(path);
    expect([readText(path), mode & 0o777, uid, readText(join(dirname(path), 'later.xml'))]).toEqual(
      [NEW, 0o640, owner, NEW],
    );
    expect([link, dangling].map((each) => fs.lstatSync(each).isSymbolicLink())).toEqual([
      true,
      true,
    ]);
  });

  posixTest('writes into a pipe', async () => {
    const path = join(scratchFolder(), 'pipe');
    execFileSync('mkfifo', [path]);
    const received = text(spawn('cat', [path]).stdout);
    await write(path);
    expect([await received, fs.statSync(path).isFIFO()]).toEqual([NEW, true]);
  });
});

test('a missing folder is an error that names the path', () => {
  const path = join(scratchFolder(), 'missing', 'file.xml');
  expect(() => tree.write(path)).toThrow(path);
});

posixTest('/dev/stdout is written, not replaced, when it leads to a file', () => {
  const path = scratchFile('');
  const descriptor = fs.openSync(path, 'w');
  runScript(
    "fs.writeSync(1, '1'); ET.ElementTree(ET.Element('a')).write('/dev/stdout'); fs.writeSync(1, '2')",
    { stdio: ['ignore', descriptor, 'inherit'] },
  );
  fs.closeSync(descriptor);
  expect(readText(path)).toBe('1<a />2');
  expect(runScript("ET.ElementTree(ET.Element('a')).write('/dev/stdout')").stdout).toBe('<a />');
});

describe('a real failure halfway', () => {
  const BIG = "const big = ET.ElementTree(ET.fromstring('<a>' + '<b/>'.repeat(2e5) + '</a>'));";

  posixTest.each(['big.write(path)', 'await big.writeAsync(path)'])(
    'a limit on file size stops %s, and leaves nothing behind',
    (write) => {
      const path = scratchFile('<old/>');
      const script = `const ET = require('xml-etree'), path = process.argv[1]; ${BIG}
      process.on('SIGXFSZ', () => {}); (async () => { ${write} })().catch((error) => console.log(error.code));`;
      const output = execFileSync(
        'sh',
        ['-c', 'ulimit -f 200; exec "$@"', 'sh', process.execPath, '-e', script, path],
        { encoding: 'utf8' },
      );
      expect([output, readText(path), filesBeside(path)]).toEqual([
        'EFBIG\n',
        '<old/>',
        ['file.xml'],
      ]);
    },
  );

  posixTest('a kill leaves the old file whole', () => {
    const path = scratchFile('<old/>');
    const run = runScript(`${BIG} const { writeSync } = fs; let writes = 0;
      fs.writeSync = (...args) => (++writes === 5 ? process.kill(process.pid, 'SIGKILL') : writeSync(...args));
      big.write(${JSON.stringify(path)});`);
    expect([run.signal, readText(path)]).toEqual(['SIGKILL', '<old/>']);
  });

  test('a full disk shows before a file is overwritten in place', () => {
    const path = scratchFile('<old/>');
    jest.spyOn(fs, 'openSync').mockImplementationOnce(failure('EROFS'));
    const { writeSync } = fs;
    jest
      .spyOn(fs, 'writeSync')
      .mockImplementationOnce((fd, bytes, from, _, at) => writeSync(fd, bytes, from, 2, at))
      .mockImplementationOnce(failure('ENOSPC'));
    expect(() => tree.write(path)).toThrow('ENOSPC');
    expect(readText(path)).toBe('<old/>');
  });
});

test('an empty path is refused', () => {
  expect(() => ET.ElementTree(ET.Element('r')).write('')).toThrow('The path is empty');
});
