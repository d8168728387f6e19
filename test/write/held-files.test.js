// Windows' answers for a file that another program holds are mocked, so these run on any system.
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const ET = require('xml-etree');
const { filesBeside, posixTest, readText, scratchFile, thrownBy } = require('../support/helpers');

const real = { ...fs };
const platform = Object.getOwnPropertyDescriptor(process, 'platform');
const setK = (root) => root.set('k', 1);
const tree = ET.ElementTree(ET.Element('new'));
const isLock = (path) => String(path).endsWith('.xml-etree-lock');
const lockOf = (path) => join(dirname(path), '.file.xml.xml-etree-lock');
const fail = (code) => {
  throw Object.assign(new Error(code), { code });
};

/** Calls `before` ahead of each real call. It may throw in that call's place. */
function intercept(name, before) {
  jest.spyOn(fs, name).mockImplementation((...args) => {
    before(...args);
    return real[name](...args);
  });
}

/** Each look at the clock moves it on, so that no test waits for the retries to end. */
function hurry() {
  let now = 0;
  jest.spyOn(performance, 'now').mockImplementation(() => (now += 250));
}

afterEach(() => {
  jest.restoreAllMocks();
  Object.defineProperty(process, 'platform', platform);
});

describe('on Windows', () => {
  beforeEach(() => Object.defineProperty(process, 'platform', { value: 'win32' }));

  describe.each(['EPERM', 'EBUSY', 'EACCES'])('a passing %s', (code) => {
    test.each([
      ['reading', 'openSync', (file, path) => path === file],
      ['comparing', 'readFileSync', (file, path) => path === file],
      ['filling the lock', 'renameSync', (_, __, to) => to.endsWith('.tmp')],
      ['taking the lock', 'renameSync', (_, __, to) => isLock(to)],
      ['replacing', 'renameSync', (file, _, to) => to === file],
      ['unlocking', 'rmdirSync', (_, path) => isLock(path)],
    ])('while %s costs neither the lock nor the rename', (_, call, isAimedAt) => {
      const file = scratchFile('<a/>');
      let refusals = 2;
      let renamedFrom;
      const refuse = (...args) => isAimedAt(file, ...args) && refusals-- > 0 && fail(code);
      if (call !== 'renameSync') intercept(call, refuse);
      intercept('renameSync', (from, to) => {
        if (call === 'renameSync') refuse(from, to);
        if (to === file) renamedFrom = dirname(from);
      });
      expect(ET.edit(file, setK)).toBe(true);
      expect(refusals).toBeLessThan(0);
      expect([readText(file), renamedFrom, filesBeside(file)]).toEqual([
        '<a k="1"/>',
        lockOf(file),
        ['file.xml'],
      ]);
    });
  });

  test('a save between two tries is kept', () => {
    const file = scratchFile('<a/>');
    intercept('renameSync', (_, to) => {
      if (to !== file || readText(file) !== '<a/>') return;
      fs.writeFileSync(file, '<b/>');
      fail('EPERM');
    });
    expect(thrownBy(() => ET.edit(file, setK)).code).toBe('ERR_FILE_CHANGED');
    expect([readText(file), filesBeside(file)]).toEqual(['<b/>', ['file.xml']]);
  });

  test('a file that stays held is written in place, and a failed tidying up is no error', () => {
    const file = scratchFile('<a/>');
    hurry();
    intercept('renameSync', (_, to) => to === file && fail('EPERM'));
    intercept('unlinkSync', () => fail('EBUSY'));
    expect([ET.edit(file, setK), readText(file)]).toEqual([true, '<a k="1"/>']);
  });

  test('a temporary file that stays held stops the edit, and does not turn the lock off', () => {
    const file = scratchFile('<a/>');
    hurry();
    intercept('renameSync', () => fail('EBUSY'));
    expect(thrownBy(() => ET.edit(file, setK)).code).toBe('EBUSY');
    expect([readText(file), filesBeside(file)]).toEqual(['<a/>', ['file.xml']]);
  });

  test('writeAsync lets other work run between tries', async () => {
    const file = scratchFile('<a/>');
    let isHeld = true;
    intercept('renameSync', () => {
      if (!isHeld) return;
      setImmediate(() => (isHeld = false));
      fail('EPERM');
    });
    await tree.writeAsync(file);
    expect([readText(file), fs.renameSync.mock.results.at(-1).type]).toEqual(['<new />', 'return']);
  });

  test('a signal ends the waiting', async () => {
    const file = scratchFile('<a/>');
    const controller = new AbortController();
    intercept('renameSync', () => (controller.abort(), fail('EPERM')));
    await expect(tree.writeAsync(file, { signal: controller.signal })).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect([readText(file), filesBeside(file)]).toEqual(['<a/>', ['file.xml']]);
  });
});

test('a signal that comes after the rename does not make writeAsync fail', async () => {
  const file = scratchFile('<a/>');
  const controller = new AbortController();
  intercept('renameSync', () => controller.abort());
  await tree.writeAsync(file, { signal: controller.signal });
  expect(readText(file)).toBe('<new />');
});

test('a save that comes while the file is opened for writing in place is kept', () => {
  const file = scratchFile('<a/>');
  intercept('renameSync', (_, to) => to === file && fail('EXDEV'));
  intercept('openSync', (path, flags) => {
    if (path === file && flags === fs.constants.O_WRONLY) fs.writeFileSync(file, '<b/>');
  });
  expect(thrownBy(() => ET.edit(file, setK)).code).toBe('ERR_FILE_CHANGED');
  expect([readText(file), filesBeside(file)]).toEqual(['<b/>', ['file.xml']]);
});

test.each(['', '<a><b', '<a></b>'])('%j is a changed file only if a save goes on', (half) => {
  const file = scratchFile(half);
  expect(() => ET.edit(file, setK)).toThrow(ET.ParseError);
  intercept('closeSync', () => fs.writeFileSync(file, '<whole/>'));
  expect(thrownBy(() => ET.edit(file, setK)).code).toBe('ERR_FILE_CHANGED');
});

test('edit works where the native realpath fails', () => {
  const file = scratchFile('<a/>');
  jest.spyOn(fs.realpathSync, 'native').mockImplementation(() => fail('EISDIR'));
  expect([ET.edit(file, setK), readText(file)]).toEqual([true, '<a k="1"/>']);
  expect(thrownBy(() => ET.edit(`${file}.absent`, setK)).code).toBe('ENOENT');
});

posixTest('the folder is synced after the rename, and a failure of that is no error', () => {
  const file = scratchFile('<a/>');
  const seen = [];
  intercept('fsyncSync', (descriptor) => {
    if (!fs.fstatSync(descriptor).isDirectory()) return;
    seen.push(readText(file));
    fail('EIO');
  });
  expect([ET.edit(file, setK), seen]).toEqual([true, ['<a k="1"/>']]);
});
