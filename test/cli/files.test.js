const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { join } = require('node:path');
const { applyPatch } = require('diff');
const { unifiedDiff } = require('../../src/cli/diff');

const { posixTest, readText } = require('../support/helpers');
const { COMMAND, folderWith, run } = require('./run');

const GOOD = '<r><v>1</v></r>';

describe('several files', () => {
  test.each([
    ['a miss', 'miss', 1],
    ['a broken file', 'broken', 1],
    ['a missing file', 'none', 2],
  ])('%s changes none, and prints no result', (_, name, status) => {
    const files = { good: GOOD, miss: '<r/>', broken: '<r>' };
    const result = run(['set', 'v', '2', 'good', '-', name], files, { input: GOOD });
    expect(result).toMatchObject({ status, files, stdout: '' });
    expect(result.stderr).toContain('No file was changed');
  });

  (process.getuid?.() === 0 ? test.skip : test)('a read-only file changes none', () => {
    const files = { a: GOOD, b: GOOD };
    const cwd = folderWith(files);
    fs.chmodSync(join(cwd, 'b'), 0o444);
    expect(run(['set', 'v', '2', 'a', 'b'], files, { cwd })).toMatchObject({ status: 2, files });
  });

  posixTest('a file with several names is edited once, and keeps its link and mode', () => {
    const cwd = folderWith({ a: '<r></r>' });
    fs.symlinkSync('a', join(cwd, 'link'));
    fs.chmodSync(join(cwd, 'a'), 0o640);
    expect(run(['add', '.', '<b/>', 'link', 'a', './a'], {}, { cwd }).status).toBe(0);
    expect(readText(join(cwd, 'a')).match(/<b\/>/g)).toHaveLength(1);
    expect(fs.readlinkSync(join(cwd, 'link'))).toBe('a');
    expect(fs.statSync(join(cwd, 'a')).mode & 0o777).toBe(0o640);
  });

  test("someone else's change is kept, and no file is written", async () => {
    const cwd = folderWith({ a: GOOD, b: GOOD });
    const child = spawn(process.execPath, [COMMAND, 'set', 'v', '2', 'a', 'b', '-'], { cwd });
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    // No pipe holds this much, so once it is written the command has read both files.
    await new Promise((done) => child.stdin.write(GOOD + ' '.repeat(4_000_000), done));
    fs.writeFileSync(join(cwd, 'b'), '<other/>');
    child.stdin.end();
    expect((await once(child, 'close'))[0]).toBe(2);
    expect(stderr).toMatch(/changed by someone else[^]*No file was changed/);
    expect(readText(join(cwd, 'a'))).toBe(GOOD);
    expect(readText(join(cwd, 'b'))).toBe('<other/>');
  });
});

describe('pipes', () => {
  test.each([
    ['utf8', '\uFEFF'],
    ['utf16le', '\uFEFF'],
    ['latin1', '<?xml version="1.0" encoding="ISO-8859-1"?>'],
  ])('the filter keeps %s, and get prints UTF-8', (encoding, start) => {
    const bytesWith = (text) => Buffer.from(`${start}<r>${text}</r>\r\n`, encoding);
    const input = bytesWith('é');
    expect(run(['set', '.', 'ü', '-'], {}, { input }).bytes).toEqual(bytesWith('ü'));
    expect(run(['get', '.', '-'], {}, { input }).stdout).toBe('é\n');
  });

  const large = `<r>${`<v>${'x'.repeat(200)}</v>\n`.repeat(10_000)}</r>`;

  test('large output arrives whole, also if nothing changed', () => {
    const { stdout } = run(['remove', '--missing-ok', 'w', '-'], {}, { input: large });
    expect(stdout === large).toBe(true);
  });

  posixTest('output that cannot be written is status 2, and not blamed on the file', () => {
    const cwd = folderWith({ a: GOOD });
    const readOnly = fs.openSync(join(cwd, 'a'), 'r');
    const options = { cwd, stdio: ['ignore', readOnly, 'pipe'], encoding: 'utf8' };
    const { status, stderr } = spawnSync(process.execPath, [COMMAND, 'get', 'v', 'a'], options);
    fs.closeSync(readOnly);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^xml-etree: Cannot write to standard output: /);
  });

  test('a closed pipe is quiet', async () => {
    const cwd = folderWith({ large });
    const child = spawn(process.execPath, [COMMAND, 'get', 'v', 'large'], { cwd });
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    child.stdout.once('data', () => child.stdout.destroy());
    expect([(await once(child, 'close'))[0], stderr]).toEqual([0, '']);
  });
});

describe('--dry-run', () => {
  test('prints a diff for each file that would change', () => {
    const files = { 'd/a b': '<r>\r\n<v>1</v></r>', same: '<r><v>2</v></r>' };
    expect(run(['set', '--dry-run', 'v', '2', './d/a b', 'same'], files)).toMatchObject({
      status: 0,
      files,
      stdout:
        '--- a/d/a b\tbefore\n+++ b/d/a b\tafter\n@@ -1,2 +1,2 @@\n <r>\r\n' +
        '-<v>1</v></r>\n\\ No newline at end of file\n+<v>2</v></r>\n\\ No newline at end of file\n',
    });
  });

  test("has the file's own bytes, but shows UTF-16 as UTF-8", () => {
    const diffOf = (a) => run(['set', '--dry-run', '.', 'é', 'a'], { a }).bytes;
    const latin1 = '<?xml version="1.0" encoding="ISO-8859-1"?>\n<r>1</r>\n';
    expect(diffOf(latin1).toString('latin1')).toContain('+<r>é</r>\n');
    expect(String(diffOf(Buffer.from('\uFEFF\n<r>1</r>\n', 'utf16le')))).toContain('+<r>é</r>\n');
  });

  test.each([
    ['a few lines', (line, index) => (index % 997 === 0 ? 'new\n' : line), 14],
    ['many lines', (line, index) => (index % 3 === 0 ? `${line}new\n` : line), 2000],
    ['all lines', (line) => ` ${line}`, 12_000],
    ['most of the file', (line, index) => (index < 10 ? line : ''), 5990],
  ])('a diff of %s applies, and is no longer than needed', (_, change, changedLines) => {
    const lines = Array.from({ length: 6000 }, (_, index) => `line ${index}\n`);
    const [before, after] = [lines.join(''), lines.map(change).join('')];
    const diff = String(unifiedDiff('a', Buffer.from(before), Buffer.from(after)));
    expect(applyPatch(before, diff) === after).toBe(true);
    expect(diff.match(/^[-+](?![-+])/gm).length).toBe(changedLines);
  });
});

describe('patterns', () => {
  const names = ['a.xml', '[a].xml', '.dot/b.xml', 'd/c (1).xml', 'd/node_modules/e.xml'];
  const cwd = folderWith(Object.fromEntries(names.map((name) => [name, GOOD])));
  const found = (pattern, from = cwd) =>
    run(['set', '--check', 'v', '2', pattern], {}, { cwd: from }).stdout.replaceAll('\\', '/');

  test.each([
    ['**/*.xml', '[a].xml\na.xml\nd/c (1).xml\n'],
    ['?.xml', 'a.xml\n'],
    ['[a].xml', '[a].xml\n'],
    ['d/c (*).xml', 'd/c (1).xml\n'],
    ['d/node_modules/*.xml', 'd/node_modules/e.xml\n'],
  ])('%s', (pattern, listed) => expect(found(pattern)).toBe(listed));

  test('node_modules is skipped outside the working folder too', () => {
    const elsewhere = join(cwd, '.dot');
    expect(found('../d/**/*.xml', elsewhere)).toBe('../d/c (1).xml\n');
    expect(found(join(cwd, 'd/**/*.xml'), elsewhere)).toMatch(/^.*\/d\/c \(1\)\.xml\n$/);
  });

  test('one that finds nothing is an error', () => {
    const stderr = 'xml-etree: No file matches *.none\n';
    expect(run(['check', '*.none'], {}, { cwd })).toMatchObject({ status: 2, stderr });
  });
});

posixTest('a pipe is read, but not edited in place', () => {
  const inShell = (options) => {
    const script = `echo '${GOOD}' | cat | "$0" "$1" set ${options} v 2 /dev/stdin`;
    return spawnSync('sh', ['-c', script, process.execPath, COMMAND], { encoding: 'utf8' });
  };
  expect(inShell('--stdout').stdout).toBe('<r><v>2</v></r>\n');
  expect(inShell('').stderr).toContain('Use --stdout');
});

posixTest('Ctrl-C during the writes lets them all finish, and then ends the command', async () => {
  const names = Array.from({ length: 200 }, (_, index) => `${index}.xml`);
  const cwd = folderWith(Object.fromEntries(names.map((name) => [name, GOOD])));
  const child = spawn(process.execPath, [COMMAND, 'set', 'v', '2', ...names], { cwd });
  const watcher = fs.watch(cwd, () => child.kill('SIGINT'));
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  await once(child, 'close');
  expect(stderr).toMatch(/All files were written/);
  watcher.close();
  expect(names.filter((name) => readText(join(cwd, name)) === GOOD)).toEqual([]);
  expect(fs.readdirSync(cwd)).toHaveLength(names.length);
});
