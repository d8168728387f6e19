const { run } = require('./run');

const LIST = '<l xmlns="urn:l">\n  <i n="1">a</i>\n  <i n="2">b\tc</i>\n</l>\n';
const filter = (args, input = LIST) => run([...args, '-'], {}, { input });

describe('edits', () => {
  test.each([
    [['ensure', 'i'], '', ''],
    [['ensure', "i[@n='3']"], '</l>', '  <i n="3"/>\n</l>'],
    [['set', '--each', 'i', '--create', '@k', 'v'], /n="."/g, '$& k="v"'],
    [['remove', '--each', 'none', '--missing-ok', '.'], '', ''],
    [['set', '--missing-ok', 'none', 'v'], '', ''],
    [['add', '--before', 'i[1]', '<x/>\n<y/>'], '<i', '<x/>\n  <y/>\n  <i'],
    [['add', '--after', 'i[2]', '<x/>\n<y/>'], '</l>', '  <x/>\n  <y/>\n</l>'],
    [['add', '--first', 'i[1]', '<x/>'], '>a<', '><x/>a<'],
    [['add', 'i[1]', '<![CDATA[<]]>'], '>a<', '>a<![CDATA[<]]><'],
    [['add', '--ns', 'm=urn:l', 'm:i[1]', '<m:x/>'], '>a<', '>a<x/><'],
    [['add', '--ns', 't=urn:t', 'i[1]', '<t:x/>'], '>a<', '>a<t:x xmlns:t="urn:t"/><'],
    [['set', '--create', '@xmlns:t', 'urn:t'], '"urn:l"', '$& xmlns:t="urn:t"'],
    [
      ['set', '--', 'i[1]', '--and', '--and', 'set', '--', 'i[2]', '-x'],
      /a(<[^]*>)b\tc/,
      '--and$1-x',
    ],
    [['ensure', 'i[@n=$n]', '--and', 'remove', '--var', 'n=3', 'i[@n=$n]'], '', ''],
  ])('%j', (args, old, fresh) => {
    expect(filter(args)).toMatchObject({ status: 0, stdout: LIST.replace(old, fresh), stderr: '' });
  });

  test('in a sentence, --after puts the markup before the text that follows', () => {
    expect(filter(['add', '--after', 'b', '<i/>'], '<p><b/> c</p>').stdout).toBe(
      '<p><b/><i/> c</p>',
    );
  });

  test('an edit does not see the comments that another asks for', () => {
    const args = ['set', 'text()', 'Z', '--and', 'remove', '//comment()'];
    expect(filter(args, '<a>x<!--c-->y</a>').stdout).toBe('<a>Z</a>');
  });

  test('--no-resolve-namespaces serves paths and markup', () => {
    const args = ['add', '--no-resolve-namespaces', 'p:a', '<q:b xmlns:q="urn:q" r:k="1"/>'];
    expect(filter(args, '<r><p:a>t</p:a></r>').stdout).toBe(
      '<r><p:a>t<q:b xmlns:q="urn:q" r:k="1"/></p:a></r>',
    );
    expect(filter(['check'], '<p:a/>').stderr).toContain('with --no-resolve-namespaces');
  });

  test('a miss in a later edit saves nothing', () => {
    const args = ['set', '--create', 'j', '1', '--and', 'set', 'k', '2', 'a'];
    expect(run(args, { a: LIST })).toMatchObject({ status: 1, files: { a: LIST } });
  });

  test('--check and --stdout leave the file', () => {
    const files = { a: '<r>1</r>', b: '<r>2</r>' };
    const set = (...args) => run(['set', '.', '2', ...args], files);
    expect(set('--check', 'a', 'b')).toMatchObject({ status: 1, stdout: 'a\n', files });
    expect(set('--check', 'b')).toMatchObject({ status: 0, stdout: '' });
    expect(set('--stdout', 'a')).toMatchObject({ status: 0, stdout: files.b, files });
  });
});

describe('get', () => {
  test.each([
    [['--xml', 'i[1]'], '<i xmlns="urn:l" n="1">a</i>\n'],
    [['i', '--field', '.', '--field', '@none', '--field', '@n * 2'], 'a\t\t2\nb\\tc\t\t4\n'],
  ])('%j', (args, stdout) => expect(filter(['get', ...args]).stdout).toBe(stdout));

  test('--xml gives a root without its prolog', () => {
    expect(filter(['get', '--xml', '.'], '<?xml version="1.0"?><!--c--><r/>').stdout).toBe(
      '<r/>\n',
    );
  });

  test('--json gives null for no value', () => {
    const { stdout } = filter(['get', '--json', 'i[1]', '--field', '@n', '--field', '@none']);
    expect(JSON.parse(stdout)).toEqual([['1', null]]);
  });
});

test.each([
  [['set', 'j', '1'], 1, /pass --create/],
  [['set', '//j', '1'], 1, /^(?![^]*create)/],
  [
    ['remove', "j[.=' To allow that, pass { missing_ok: true }.']"],
    1,
    /true \}\.'\]"[^]*--missing-ok\.\n$/,
  ],
  [['remove', '--missing-ok', 'l/i'], 0, /Warning: .* starts inside <l>/],
  [['set', '--each', 'i', '--create', 'i/j', '1'], 2, /starts inside <i>/],
  [['get', '--missing-ok', 'none'], 0, /^$/],
  [['get', '.', '--field', 'i'], 1, /2 matches/],
  [['ensure', 'j/@k'], 2, /only elements can be made/],
  [['set', 'i', '1', 'a', '--and', 'remove', 'i'], 2, /files come after the last edit/],
  [['set', 'i', '1', '--and', 'format'], 2, /but not format/],
  [['add', '--before', '--first', 'i', '<x/>'], 2, /do not go together/],
  [['add', '.', '<q:b/>'], 2, /Declare it with xmlns:q="URI"/],
])('the message for %j', (args, status, message) => {
  expect(filter(args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});
