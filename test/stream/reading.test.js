const fs = require('node:fs');
const { PassThrough, Readable } = require('node:stream');
const { createGunzip, gzipSync } = require('node:zlib');
const ET = require('xml-etree');
const { runScript, scratchFile, tags } = require('../support/helpers');

const named = ([event, value]) => `${event} ${value?.tag ?? value}`;
const bytes = (text) => Buffer.from(text);

async function collect(events, seen = []) {
  for await (const event of events) seen.push(named(event));
  return seen;
}

afterEach(() => jest.restoreAllMocks());

describe('XMLPullParser', () => {
  test('gives each event as soon as its markup is complete', () => {
    const parser = new ET.XMLPullParser(['start', 'end', 'start-ns', 'end-ns', 'comment', 'pi']);
    const after = (piece) => (
      parser.feed(bytes(piece)),
      parser.flush(),
      [...parser.read_events()].map(named)
    );
    expect(['<a>', '<b xmlns="u"/', '>', '<!--c--', '><?p?>', '</a>'].map(after)).toEqual([
      ['start a'],
      [],
      ['start-ns ,u', 'start {u}b', 'end {u}b', 'end-ns null'],
      [],
      ['comment #comment', 'pi #pi'],
      ['end a'],
    ]);
    expect(parser.close()).toBeUndefined();
    expect(() => parser.feed('<a/>')).toThrow(/closed/);
  });

  test('gives the events before a fault, and then the fault once', () => {
    const parser = new ET.XMLPullParser();
    parser.feed('<a><b/></c>');
    const events = parser.read_events();
    expect(named(events.next().value)).toBe('end b');
    expect(() => events.next()).toThrow(ET.ParseError);
    expect([...parser.read_events()]).toEqual([]);
  });

  test('refuses an unknown event', () => {
    expect(() => new ET.XMLPullParser(['start_ns'])).toThrow(/Did you mean "start-ns"/);
    expect(() => new ET.XMLPullParser('start')).toThrow(/a list/);
  });
});

describe('iterparse', () => {
  const EXPORT = bytes(
    '<r><skip><x/></skip><g><item><item/></item><!--c--><n:item xmlns:n="u"/></g></r>',
  );

  test('can be started with next, as Python scripts do to get the root', () => {
    const events = ET.iterparse(bytes('<a><b/></a>'), ['start', 'end']);
    expect(events.root).toBeNull();
    const [, root] = events.next().value;
    expect([[...events].map(named), events.root === root]).toEqual([
      ['start b', 'end b', 'end a'],
      true,
    ]);
  });

  test.each([
    ['item', 'item item'],
    ['{*}item', 'item item {u}item'],
    [['x', '{u}*'], 'x {u}item'],
    [[], ''],
  ])('tag: %j', (tag, expected) => {
    expect(tags([...ET.iterparse(EXPORT, { tag })].map(([, element]) => element))).toBe(expected);
  });

  test('prune takes out each record once the loop moves on, and leaves it whole', () => {
    const events = ET.iterparse(EXPORT, { tag: '{*}item', prune: true, insert_comments: true });
    const seen = Array.from(events, ([, item]) => [
      item,
      tags(item.iterancestors()),
      tags(events.root.iter()),
    ]);
    expect(seen.map(([item, ...rest]) => [item.length, ...rest])).toEqual([
      [0, 'item g r', 'r g item item #comment {u}item'],
      [1, 'g r', 'r g item item #comment {u}item'],
      [0, 'g r', 'r g {u}item'],
    ]);
    expect(events.root.length).toBe(0);
  });

  test("without a tag, prune takes the root's children", () => {
    const events = ET.iterparse(bytes('<r><a><b/></a></r>'), { prune: true });
    expect(Array.from(events, ([, element]) => element.length)).toEqual([0, 1, 0]);
  });

  test('memory stays flat, whatever is kept from the records', () => {
    const script = `async function* source() {
        yield '<r>';
        const record = '<item id="${'i'.repeat(30)}">${'t'.repeat(30)}&amp;<pad>' + 'x'.repeat(3e4) + '</pad></item>';
        for (let count = 0; count < 4000; count++) yield Buffer.from(record);
        yield '</r>';
      }
      (async () => {
        const kept = [];
        for await (const [, item] of ET.iterparse(source(), { tag: 'item', prune: true })) kept.push(item.get('id'), item.text);
        console.log(kept.length);
      })();`;
    const run = runScript(script, { flags: ['--max-old-space-size=32'] });
    expect(run.stdout).toBe('8000\n');
  });

  test.each([
    [
      'leaving the loop',
      '<a><b/></a>',
      (events) => {
        for (const event of events) if (event) break;
      },
    ],
    ['close', '<a><b/></a>', (events) => [events.next(), events.close()]],
    ['a fault', '<a><b/>', (events) => expect(() => [...events]).toThrow(/before <a>/)],
  ])('%s closes the file', (_, source, use) => {
    const path = scratchFile(source);
    const [open, close] = [jest.spyOn(fs, 'openSync'), jest.spyOn(fs, 'closeSync')];
    use(ET.iterparse(path));
    expect(close.mock.calls).toEqual([[open.mock.results[0].value]]);
  });

  test('a missing file shows at once, and a stream needs for await', () => {
    expect(() => ET.iterparse('no such file.xml')).toThrow(/ENOENT/);
    expect(() => [...ET.iterparse(new PassThrough())]).toThrow(/for await/);
  });
});

describe('asynchronous reading', () => {
  const SOURCE = '<a><é/></a>';
  const SOURCES = [
    ['a path', () => scratchFile(SOURCE)],
    ['bytes', () => bytes(SOURCE)],
    [
      'a gunzipped stream',
      () => fs.createReadStream(scratchFile(gzipSync(SOURCE))).pipe(createGunzip()),
    ],
    ['a web stream', () => new Response(SOURCE).body],
    [
      'an async generator',
      async function* () {
        yield* SOURCE;
      },
    ],
  ];

  test.each(SOURCES)('takes %s', async (_, source) => {
    expect(await collect(ET.iterparse(source()))).toEqual(['end é', 'end a']);
    expect(ET.tostring(await ET.parseAsync(source(), { preserve: true }))).toBe(SOURCE);
  });

  test('reads only as fast as the loop, and ends the source when the loop is left', async () => {
    const log = [];
    async function* source() {
      try {
        for (let piece = '<a><b/>'; ; piece = '<b/>') yield (log.push('read'), piece);
      } finally {
        log.push('ended');
      }
    }
    for await (const [event] of ET.iterparse(source())) if (log.push(event) > 3) break;
    expect(log).toEqual(['read', 'end', 'read', 'end', 'ended']);
  });

  test('delivers the events before a stream error or a fault', async () => {
    async function* broken() {
      yield '<a><b/>';
      throw new Error('lost');
    }
    for (const [source, message] of [
      [Readable.from(broken()), 'lost'],
      [Readable.from(['<a><b/>&']), 'before <a>'],
    ]) {
      const seen = [];
      await expect(collect(ET.iterparse(source), seen)).rejects.toThrow(message);
      expect(seen).toEqual(['end b']);
    }
  });

  test.each([
    ['parseAsync', (stream, signal) => ET.parseAsync(stream, { signal })],
    ['iterparse', (stream, signal) => collect(ET.iterparse(stream, { signal }))],
  ])('a signal stops %s on a silent stream, and destroys it', async (_, read) => {
    const [stream, controller] = [new PassThrough(), new AbortController()];
    const reading = read(stream, controller.signal);
    setImmediate(() => controller.abort(new Error('enough')));
    await expect(reading).rejects.toThrow('enough');
    expect(stream.destroyed).toBe(true);
  });

  test('close ends a loop that is waiting', async () => {
    const stream = new PassThrough();
    stream.write('<a><b/>');
    const events = ET.iterparse(stream);
    const seen = [];
    for await (const event of events) setImmediate(() => events.close(seen.push(named(event))));
    expect([seen, stream.destroyed]).toEqual([['end b'], true]);
  });

  test('a fault closes the file and cancels a web stream', async () => {
    const close = jest.spyOn(fs, 'close');
    await expect(ET.parseAsync(scratchFile('<a></b>'))).rejects.toBeInstanceOf(ET.ParseError);
    const cancel = jest.fn();
    await expect(
      ET.parseAsync(
        new ReadableStream({ start: (controller) => controller.enqueue('<a></b>'), cancel }),
      ),
    ).rejects.toBeInstanceOf(ET.ParseError);
    expect([close.mock.calls.length, cancel.mock.calls.length]).toEqual([1, 1]);
  });
});
