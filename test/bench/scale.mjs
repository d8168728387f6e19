// Shows that ten times the input takes about ten times the time and memory.
// Usage: npm run bench:scale -- [TEXT], for only the cases with TEXT in their names.
import ET from 'xml-etree';
import { records } from './inputs.mjs';
import { flattened, inNewProcess, memoryHeld, printMachine, printTable, time } from './measure.mjs';

const each = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const limits = { depth: Infinity };
const read = (source, preserve) => ET.fromstring(source, { limits, preserve });
const write = (root) => flattened(ET.tostring(root));

const deep = (n) => `${'<a name="x">t'.repeat(n)}${'</a>'.repeat(n)}`;
const siblings = (n) => `<r>${'\n  <a k="1"><b>t</b></a>'.repeat(n)}\n</r>`;

/** Each case has the smaller size, and makes for a size the work to time. */
const CASES = {};

for (const [shape, make, size] of [
  ['wide', records, 20_000],
  ['deep', deep, 2_000],
  ['very deep', deep, 60_000],
]) {
  const bytes = (n) => Buffer.from(make(n));
  const tree = (n) => read(bytes(n));
  const add = (name, prepare, work) => (CASES[`${name}, ${shape}`] = { size, prepare, work });
  add('parse', bytes, (source) => read(source));
  add('write', tree, write);
  add('parse and write', bytes, (source) => write(read(source)));
  add('findall', tree, (root) => root.findall('.//*[@name]'));
  add('parse and write with preserve', bytes, (source) => write(read(source, true)));
  CASES[`heap, ${shape}`] = {
    size,
    prepare: bytes,
    work: (source) => read(source),
    isMemory: true,
  };
  CASES[`heap with preserve, ${shape}`] = {
    ...CASES[`heap, ${shape}`],
    work: (source) => read(source, true),
  };
}

const onTree = (size, work) => ({ size, prepare: (n) => read(siblings(n)), work });
CASES['xpath //a[@k="1"]/b'] = onTree(10_000, (root) => root.xpath('//a[@k="1"]/b'));
CASES['xpath from each record'] = onTree(5_000, (root) =>
  [...root].map((a) => a.xpath('string(following-sibling::a[1]/b)')),
);
for (const axis of ['preceding', 'following', 'preceding-sibling']) {
  CASES[`xpath */${axis}::*`] = onTree(10_000, (root) => root.xpath(`*/${axis}::*`));
}
for (const path of ['descendant::*[@name]', '//*[not(*)]/ancestor::*']) {
  CASES[`xpath ${path}, deep`] = {
    size: 5_000,
    prepare: (n) => read(deep(n)),
    work: (root) => root.xpath(path),
  };
}
CASES['queries and writing of new names, deep'] = {
  size: 2_000,
  prepare(n) {
    // A file on one line gets no indentation, which would itself grow as the square of the depth.
    const root = read('<r xmlns="d" xmlns:p="u"><b/></r>', true);
    for (let [level, last] = [0, root]; level < n; level++)
      last = ET.SubElement(last, ['a', 'p:a', '{u}a'][level % 3]);
    return root;
  },
  work: (root) => [
    root.findall('.//{d}a'),
    [...root.iter('{u}a')],
    root.xpath('//p:a'),
    write(root),
  ],
};
CASES['findall a[last()]/..'] = onTree(20_000, (root) => root.findall('a[last()]/..'));
CASES['getnext from each'] = onTree(50_000, (root) => [...root].map((a) => a.getnext()));
CASES['tostring of each record, with preserve'] = {
  size: 3_000,
  prepare: (n) => read(siblings(n), true),
  work: (root) => [...root].map(write),
};
CASES['new elements of many kinds, with preserve'] = {
  size: 3_000,
  prepare: siblings,
  work(source) {
    const root = read(source, true);
    for (const [index, a] of [...root].entries()) {
      a.addnext(ET.Element(`n${index}`, { k: "'>", l: 2 }));
      a.append(ET.xml`<b k="${index}"><c/></b>`);
    }
    write(root);
  },
};
for (const [name, work] of Object.entries({
  'each child': (root) => {
    for (const a of root) root.remove(a);
  },
  'every other match of findall': (root) =>
    root.findall('a').forEach((a, index) => index % 2 && root.remove(a)),
  'each in iter, by unwrapping': (root) => {
    for (const a of root.iter('a')) {
      a.addprevious(a[0]);
      root.remove(a, { keep_tail: a.getnext() !== null });
    }
  },
})) {
  CASES[`removing ${name}`] = { ...onTree(10_000, work), isSpent: true };
}
CASES['toDOM and fromDOM'] = onTree(5_000, (root) => ET.fromDOM(ET.toDOM(root)));

for (const [name, open, close] of [
  ['text', '<a>', '</a>'],
  ['attribute', '<a k="', '"/>'],
  ['CDATA', '<a><![CDATA[', ']]></a>'],
]) {
  CASES[`one long ${name} in 1 KB pieces`] = {
    size: 4_000,
    prepare: (n) =>
      [open, ...Array(n).fill('x'.repeat(1024)), close].map((piece) => Buffer.from(piece)),
    work: (pieces) => ET.fromstringlist(pieces),
  };
}

/** Unusual documents. Each is read, edited all over, and written in every way. */
const ODD = {
  'many attributes': [5_000, (n) => `<a${each(n, (i) => ` k${i}="1"`)}/>`],
  'many declarations': [
    2_000,
    (n) => `<a${each(n, (i) => ` xmlns:p${i}="u${i}"`)}>${each(n, (i) => `<p${i}:b/>`)}</a>`,
  ],
  'nested declarations': [
    1_500,
    (n) =>
      `${each(n, (i) => `<p${i}:a xmlns:p${i}="u${i}">`)}${each(n, (i) => `</p${n - 1 - i}:a>`)}`,
  ],
  'many names': [5_000, (n) => `<a>${each(n, (i) => `<b${i}/>`)}</a>`],
  'long names': [200_000, (n) => `<${'a'.repeat(n)} ${'k'.repeat(n)}="1"></${'a'.repeat(n)}>`],
  'long whitespace': [
    200_000,
    (n) =>
      [
        '<?xml version="1.0"',
        '?><a',
        'k',
        '=',
        '"1"',
        '>\n',
        '<b/>',
        '<?p',
        'x?>',
        '</a',
        '>',
        '',
      ].join(' '.repeat(n)),
  ],
  'many references': [
    20_000,
    (n) => `<!DOCTYPE a [<!ENTITY e "x">]><a k="${'&e;'.repeat(n)}">${'&e;&#233;]'.repeat(n)}</a>`,
  ],
  'many entities with markup': [
    3_000,
    (n) => `<!DOCTYPE a [<!ENTITY e "<b/>">]><a>${'&e;'.repeat(n)}</a>`,
  ],
  'many comments': [
    5_000,
    (n) => `<a>${'\n<!-- c -->'.repeat(n)}<b>${'x<![CDATA[y]]><?p?>'.repeat(n)}</b></a>`,
  ],
  'a long DTD': [
    1_000,
    (n) =>
      `<!DOCTYPE a [${each(n, (i) => `<!ENTITY e${i} "x"><!ATTLIST a k${i} CDATA "1"><!ELEMENT b${i} (a|b)*>`)}]><a/>`,
  ],
  'a deep content model': [
    20_000,
    (n) => `<!DOCTYPE a [<!ELEMENT a ${'(b,'.repeat(n)}b${')'.repeat(n)}>]><a/>`,
  ],
  'many siblings': [5_000, siblings],
};
for (const [name, [size, prepare]] of Object.entries(ODD)) {
  const work = (source) => {
    for (const root of [read(source), read(source, true)]) {
      for (const element of [...root.iter()]) {
        element.set('{urn:new}k', 1);
        element.text &&= `${element.text}.`;
        element.insert(0, ET.Element('new'));
      }
      write(root);
      write(root[-1]);
    }
    ET.canonicalize(source, { limits });
  };
  CASES[name] = { size, prepare, work };
}

const prose = (n, step) => each(n, (i) => `${((i * i * step) % 99_991).toString(36)}, `);
for (const [name, replacement] of [
  ['a word', () => 'x'],
  ['other prose', (n) => prose(n, 11)],
]) {
  CASES[`replacing a large text with ${name}`] = {
    size: 200_000,
    prepare: (n) => [`<a>R&amp;D ${prose(n, 7)}</a>`, replacement(n)],
    work: ([source, text]) => flattened(ET.rewrite(source, (a) => void (a.text = text))),
  };
}

CASES['formatting paragraphs of spaced words'] = {
  size: 2_000,
  prepare: (n) => `<r>${'\n<p><b>a</b> <i>b</i></p>'.repeat(n)}\n</r>`,
  work: (source) => flattened(ET.rewrite(source, (root) => ET.indent(root))),
};

const BROKEN = {
  'bare ampersands': (n) => `<a>${'x & '.repeat(n)}</a>`,
  'stray end tags': (n) => `<a>${'<b>'.repeat(n / 10)}${'</c>x'.repeat(n)}`,
  'lost quotes': (n) => `<a>${'<b k="1>x</b>'.repeat(n)}</a>`,
  'bad attributes': (n) => `<a${each(n, (i) => ` k${i}=1 on`)}/>`,
  'stray bytes': (n) => Buffer.from(`<a>${'<b>caf\xe9</b>'.repeat(n)}</a>`, 'latin1'),
  junk: (n) => `${'< '.repeat(n)}<a/>${'<b/>'.repeat(n)}`,
};
for (const [name, prepare] of Object.entries(BROKEN)) {
  const work = (source) => write(ET.fromstring(source, { recover: true, preserve: true, limits }));
  CASES[`recovering from ${name}`] = { size: 2_000, prepare, work };
}

function measure({ size, prepare, work, isMemory, isSpent }) {
  return [
    [size, 10],
    [size * 10, 1],
  ].map(([n, copies]) => {
    // Ten small inputs against one large, so that caches and garbage collection treat both alike.
    const prepareAll = () => Array.from({ length: copies }, () => prepare(n));
    let inputs = prepareAll();
    if (isMemory) return memoryHeld(() => inputs.map((input) => work(input))) / copies / 1e6;
    const run = () => {
      if (isSpent) inputs = prepareAll();
      globalThis.gc();
      return time(() => inputs.map((input) => work(input))) / copies;
    };
    const times = [];
    while (times.length < 4 || (times.length < 40 && times.at(-1) * copies < 200))
      times.push(run());
    return Math.min(...times);
  });
}

function* rowsFor(names) {
  for (const name of names) {
    const [small, large] = inNewProcess('scale.mjs', ['--case', name]);
    yield [name, String(CASES[name].size), small, large, large / small];
  }
}

if (process.argv[2] === '--case') {
  console.log(JSON.stringify(measure(CASES[process.argv[3]])));
} else {
  printMachine();
  const names = Object.keys(CASES).filter((name) => name.includes(process.argv[2] ?? ''));
  printTable(['case', 'n', 'ms or MB at n', 'at 10 n', 'ratio'], rowsFor(names));
}
