const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { PassThrough, Writable } = require('node:stream');
const { text } = require('node:stream/consumers');
const ET = require('xml-etree');
const { posixTest, PROJECT, readText, scratchFile } = require('../support/helpers');

const markup = `<a>${'<b>é</b>'.repeat(30_000)}</a>`;
const tree = ET.ElementTree(ET.fromstring(markup));

function withoutCallbacks(stream) {
  const { write, end } = stream;
  return Object.assign(stream, {
    write: (chunk) => write.call(stream, chunk),
    end: () => end.call(stream),
  });
}

describe.each([
  [
    'writeAsync',
    (destination, close) => tree.writeAsync(destination, { encoding: 'unicode', close }),
  ],
  [
    'xmlfile',
    (destination, close) =>
      ET.xmlfile(destination, { encoding: 'unicode', close }, (file) => file.write(tree.getroot())),
  ],
])('%s', (_, write) => {
  test('goes on after a short write', async () => {
    const parts = [];
    const writer = {
      async write(chunk) {
        parts.push(Buffer.from(chunk).subarray(0, 999));
        return { bytesWritten: parts.at(-1).length };
      },
    };
    await write(writer);
    expect(String(Buffer.concat(parts)) === markup).toBe(true);
  });

  test.each([true, false])('needs no callbacks, with close: %s', async (close) => {
    const stream = withoutCallbacks(new PassThrough());
    const received = text(stream);
    await write(stream, close);
    if (!close) stream.end();
    expect((await received) === markup).toBe(true);
  });

  test('rejects if the last write fails on a stream without callbacks', async () => {
    const stream = new Writable({
      highWaterMark: 1e9,
      write: (_, __, done) => setTimeout(done, 20, new Error('late')),
    });
    await expect(write(withoutCallbacks(stream))).rejects.toThrow('late');
  });

  test('rejects if the stream closes halfway', async () => {
    const stream = withoutCallbacks(new PassThrough());
    setTimeout(() => stream.destroy(), 10);
    await expect(write(stream, true)).rejects.toThrow(/closed before/);
  });

  test.each(['final', 'destroy'])('rejects if %s fails while closing', async (step) => {
    const stream = new Writable({
      write: (_, __, done) => done(),
      [step]: (...args) => setTimeout(args.at(-1), 10, new Error('closing')),
    });
    await expect(write(stream, true)).rejects.toThrow('closing');
  });
});

test('write and canonicalize give a FileHandle everything before they return', async () => {
  const path = scratchFile('');
  const handle = await fs.promises.open(path, 'w');
  tree.write(handle, 'utf-8');
  ET.canonicalize(markup, { out: handle });
  expect(readText(path) === markup + markup).toBe(true);
  await handle.close();
});

test('a writer that returns promises gets one chunk, or the call throws', () => {
  const chunks = [];
  const writer = { write: async (chunk) => chunks.push(chunk) };
  tree.write(writer, 'unicode');
  expect([chunks.length, chunks[0] === markup]).toEqual([1, true]);
  expect(() => ET.canonicalize(markup, { out: writer })).toThrow(/writeAsync/);
});

test('write throws for a stream that would drop the bytes', () => {
  expect(() => tree.write(new PassThrough().destroy())).toThrow(/closed/);
});

posixTest('writeAsync waits for a descriptor that is a slow pipe', () => {
  // Using process.stdout makes the pipe non-blocking.
  const script = `const ET = require(${JSON.stringify(PROJECT)}); process.stdout.write('');
    ET.ElementTree(ET.fromstring('<a>' + 'x'.repeat(300000) + '</a>')).writeAsync(1);`;
  const count = execFileSync('sh', [
    '-c',
    '"$0" -e "$1" | (sleep 0.5; wc -c)',
    process.execPath,
    script,
  ]);
  expect(Number(count)).toBe(300_007);
});
