const fs = require('node:fs');
const { Writable } = require('node:stream');
const { createGzip, gunzipSync } = require('node:zlib');
const { pipeline } = require('node:stream/promises');
const ET = require('xml-etree');
const { filesBeside, readText, runScript, scratchFile } = require('../support/helpers');

/** A stream that takes its time, and notes the most that ever waited in it. */
function slowStream() {
  const stream = new Writable({
    highWaterMark: 1,
    write(chunk, _, done) {
      stream.received += chunk;
      stream.mostWaiting = Math.max(stream.mostWaiting, stream.writableLength);
      setImmediate(done);
    },
  });
  return Object.assign(stream, { received: '', mostWaiting: 0 });
}
const brokenStream = () =>
  new Writable({ write: (_, __, done) => setImmediate(done, new Error('broken')) });

function built(options, body) {
  const path = scratchFile('');
  ET.xmlfile(path, options, body);
  return fs.readFileSync(path, 'latin1');
}

describe('writeAsync', () => {
  const markup = `<a>${'<b />'.repeat(100_000)}</a>`;
  const tree = ET.ElementTree(ET.fromstring(markup));

  test('waits for a slow stream, and leaves it open', async () => {
    const stream = slowStream();
    await tree.writeAsync(stream);
    expect([
      stream.received === markup,
      stream.writableEnded,
      stream.listenerCount('error'),
    ]).toEqual([true, false, 0]);
    expect(stream.mostWaiting).toBeLessThan(markup.length / 4);
  });

  test('ends a Node or web stream when asked', async () => {
    const path = scratchFile('');
    const gzip = createGzip();
    await Promise.all([
      tree.writeAsync(gzip, { close: true }),
      pipeline(gzip, fs.createWriteStream(path)),
    ]);
    const { readable, writable } = new TransformStream();
    const [text] = await Promise.all([
      new Response(readable).text(),
      tree.writeAsync(writable, { close: true }),
    ]);
    expect([String(gunzipSync(fs.readFileSync(path))) === markup, text === markup]).toEqual([
      true,
      true,
    ]);
  });

  test('rejects for a stream that fails or has closed', async () => {
    await expect(tree.writeAsync(brokenStream())).rejects.toThrow('broken');
    await expect(tree.writeAsync(slowStream().destroy())).rejects.toThrow(/closed|destroyed/);
  });

  test('a signal leaves a path as it was, and frees us from a stuck stream', async () => {
    const path = scratchFile('<old/>');
    for (const destination of [path, new Writable({ write() {} })]) {
      const controller = new AbortController();
      const writing = tree.writeAsync(destination, { signal: controller.signal });
      controller.abort(new Error('enough'));
      await expect(writing).rejects.toThrow('enough');
    }
    expect([readText(path), filesBeside(path)]).toEqual(['<old/>', ['file.xml']]);
  });
});

describe('xmlfile', () => {
  test('writes a prolog, nested elements, records and text', () => {
    const output = built({}, (file) => {
      file.write_declaration({ standalone: true });
      file.write_doctype('<!DOCTYPE r>');
      file.write(ET.Comment('c'));
      file.element('r', { k: '"' }, () => {
        file.write('<', Object.assign(ET.Element('a'), { tail: '1' }));
        file.write(Object.assign(ET.Element('b'), { tail: '2' }), { with_tail: false });
      });
    });
    expect(output).toBe(
      `<?xml version='1.0' encoding='utf-8' standalone='yes'?>\n<!DOCTYPE r>\n<!--c--><r k="&quot;">&lt;<a />1<b /></r>`,
    );
  });

  test('does not repeat a namespace', () => {
    const record = ET.fromstring('<a xmlns="d" xmlns:x="u" xmlns:y="v"><x:b y:k="1"/></a>');
    const output = built({}, (file) =>
      file.element('{d}r', { nsmap: { '': 'd', ns0: 'u' } }, () => file.write(record)),
    );
    expect(output).toBe('<r xmlns="d" xmlns:ns0="u"><a xmlns:ns1="v"><ns0:b ns1:k="1" /></a></r>');
  });

  test('indents, but not around text', () => {
    const output = built({ indent: '\t' }, (file) =>
      file.element('r', () => {
        file.write(ET.fromstring('<x><a><b/></a> </x>')[0]);
        file.element('p', () => file.write('text', ET.fromstring('<i><b/></i>')));
      }),
    );
    expect(output).toBe('<r>\n\t<a>\n\t\t<b />\n\t</a>\n\t<p>text<i><b /></i></p>\n</r>\n');
  });

  test('declares an encoding that needs it', () => {
    expect(built({ encoding: 'latin1' }, (file) => file.element('r', () => file.write('é€')))).toBe(
      "<?xml version='1.0' encoding='latin1'?>\n<r>é&#8364;</r>",
    );
  });

  test.each([
    ['no root', () => {}, /no root/],
    ['an open element', (file) => file.start('r'), /<r> is still open/],
    ['two roots', (file) => file.write(ET.Element('a'), ET.Element('b')), /one root/],
    ['text outside the root', (file) => file.write('x'), /outside the root/],
    ['an end too many', (file) => file.end(), /no open element/],
    [
      'a late declaration',
      (file) => [file.start('r'), file.write_declaration()],
      /before all else/,
    ],
    [
      'a late DOCTYPE',
      (file) => [file.start('r'), file.write_doctype('<!DOCTYPE r>')],
      /before its root/,
    ],
    ['a bad name', (file) => file.start('a b'), /not a valid name/],
    ['a bad character', (file) => file.element('r', () => file.write('\0')), /<r>.*U\+0000/],
    [
      'an error of the caller',
      (file) =>
        file.element('r', () => {
          throw new Error('mine');
        }),
      /mine/,
    ],
  ])('after %s, a path keeps its old content', (_, body, message) => {
    const path = scratchFile('<old/>');
    expect(() => ET.xmlfile(path, body)).toThrow(message);
    expect([readText(path), filesBeside(path)]).toEqual(['<old/>', ['file.xml']]);
  });

  test('a path changes only at close, and abort or exit leaves nothing behind', () => {
    const path = scratchFile('<old/>');
    const [kept, dropped] = [ET.xmlfile(path), ET.xmlfile(path)];
    for (const file of [kept, dropped]) file.element('r', () => file.flush());
    dropped.abort();
    runScript(`ET.xmlfile(${JSON.stringify(path)}).start('r')`);
    expect(readText(path)).toBe('<old/>');
    kept.close();
    expect([readText(path), filesBeside(path)]).toEqual(['<r></r>', ['file.xml']]);
    expect(() => kept.write('x')).toThrow(/closed/);
  });

  test('waits for a slow stream', async () => {
    const stream = slowStream();
    await ET.xmlfile(stream, { close: true }, (file) =>
      file.element('r', async () => {
        for (let count = 0; count < 1000; count++) await file.write('x'.repeat(1000));
      }),
    );
    expect([stream.received.length, stream.writableFinished]).toEqual([1_000_007, true]);
    expect(stream.mostWaiting).toBeLessThan(100_000);
  });

  test("a stream's error reaches a caller that awaits only the end", async () => {
    const body = (file) => file.element('r', () => void file.write('x'));
    await expect(ET.xmlfile(brokenStream(), { buffered: false }, body)).rejects.toThrow('broken');
  });

  test('for a stream, an error of the body is a rejection', async () => {
    await expect(ET.xmlfile(slowStream(), (file) => file.write('x'))).rejects.toThrow(
      /outside the root/,
    );
  });
});
