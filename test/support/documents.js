// Generates well-formed documents in many spellings, and damages them.
const iconv = require('iconv-lite');

const NAMES = ['a', 'b', 'c', 'item', 'é', 'constructor'];
const KEYS = ['id', 'k', 'tokens', '__proto__', 'p:k', 'q:other', 'xml:lang'];
const VALUES = [
  '1',
  '',
  'x  y',
  'a&amp;b',
  '&quot;&apos;',
  'é',
  '&#10;&#9;',
  'l1\nl2',
  'a>b',
  'p:name',
];
const TEXTS = [
  'x',
  'two words',
  ' ',
  '\n',
  '&lt;',
  '&#233;',
  'é',
  ']]',
  '&#13;',
  '&#x1F600;',
  'a>b',
];
const SECTIONS = ['<![CDATA[<raw> & ]] ]]>', '<![CDATA[]]>', '<![CDATA[\n]]>'];
const DECLARATIONS = [
  ' xmlns="urn:one"',
  ' xmlns=""',
  " xmlns:q='urn:three'",
  ' xmlns:r="urn:one"',
];
const SUBSET = [
  '<!ELEMENT a (b, (c | item)*, é?)+>',
  '<!ELEMENT b (#PCDATA | c)*>',
  '<!ATTLIST b tokens NMTOKENS #IMPLIED kind (x | y) "x">',
  "<!ATTLIST c fixed CDATA #FIXED 'a &gt; b'>",
  '<!NOTATION gif PUBLIC "-//gif">',
  '<!ENTITY picture SYSTEM "p.gif" NDATA gif>',
  '<!ENTITY % unused "<!-- ]> -->">',
  "<!-- it's in the subset ]> -->",
  '<?subset "?>',
];
const ENTITIES =
  '<!ENTITY plain "N&#233; &amp; co"><!ENTITY rich "<b k=\'&plain;\'>&plain;</b>!">' +
  '<!ENTITY nested "\n<c>&rich;</c><item/>&#13;]]">';

class DocumentMaker {
  constructor(random) {
    this.random = random;
    this.hasDtd = random.chance(0.3);
    this.step = random.pick(['  ', '    ', '\t', '', null]);
    this.comments = 0;
  }

  /** Each is different, so that a lost one shows. */
  aside() {
    const mark = `note${this.comments++}.`;
    return this.random.pick([`<!-- ${mark} -->`, `<!--${mark}\n <x> -->`, `<?pi ${mark}?>`]);
  }

  prose() {
    const { random } = this;
    const kinds = [TEXTS, TEXTS, SECTIONS, this.hasDtd ? ['&plain;', '&rich;', '&nested;'] : TEXTS];
    return random
      .some(3, () => (random.chance(0.15) ? this.aside() : random.pick(random.pick(kinds))))
      .join('');
  }

  layout(depth, innerDepth) {
    const { random, step } = this;
    const line = (level) => (step === null ? '' : `\n${step.repeat(level)}`);
    const trailing = random.chance(0.15) ? ` ${this.aside()}` : '';
    const leading = random.chance(0.2) ? random.pick(['\n', line(innerDepth) + this.aside()]) : '';
    const lead = random.chance(0.08) ? '' : line(depth);
    return trailing + leading + lead + (random.chance(0.05) ? this.aside() : '');
  }

  attributes() {
    const { random } = this;
    const values = this.hasDtd ? [...VALUES, '&plain;'] : VALUES;
    return [...new Set(random.some(3, () => random.pick(KEYS)))]
      .map((key) => {
        const quote = random.pick(['"', '"', "'"]);
        return (
          random.pick([' ', ' ', '\n    ']) +
          key +
          random.pick(['=', '=', ' = ']) +
          quote +
          random.pick(values) +
          quote
        );
      })
      .join('');
  }

  element(depth, declarations = '') {
    const { random } = this;
    const name = random.pick(['', '', '', 'p:', 'q:']) + random.pick(NAMES);
    const own = declarations || (random.chance(0.15) ? random.pick(DECLARATIONS) : '');
    const start = `<${name}${own}${this.attributes()}`;
    const count = depth >= 3 ? 0 : random.below(4) + Number(depth === 0);
    const isProse = random.chance(count === 0 ? 0.7 : 0.25);
    let content = '';
    for (let index = 0; index < count; index++) {
      content +=
        (isProse ? this.prose() : this.layout(depth + 1, depth + 1)) + this.element(depth + 1);
    }
    if (isProse) content += this.prose();
    else if (count > 0 || random.chance(0.3)) content += this.layout(depth, depth + 1);
    if (content === '' && random.chance(0.7)) return start + random.pick(['/>', ' />', '\n/>']);
    return `${start}${random.pick(['>', '>', ' >'])}${content}</${name}${random.pick(['>', '>', ' >'])}`;
  }

  document(encoding) {
    const { random } = this;
    const declaration = encoding
      ? `<?xml version="1.0" encoding="${encoding}"?>\n`
      : random.pick(['', "<?xml version='1.0'?>", '<?xml version="1.0" standalone="yes" ?>\n']);
    const subset = random.some(5, () => random.pick(SUBSET)).join('\n');
    const doctype = this.hasDtd
      ? `<!DOCTYPE r ${random.pick(['', 'SYSTEM "r.dtd" '])}[${subset}${ENTITIES}]>\n`
      : '';
    const misc = () => random.some(1, () => `${this.aside()}\n`).join('');
    const root = this.element(0, ' xmlns:p="urn:one" xmlns:q="urn:two"');
    const text = declaration + misc() + doctype + root + random.pick(['', '\n']) + misc();
    const newline = random.pick(['\n', '\n', '\r\n', '\r', null]);
    return text.replaceAll('\n', () => newline ?? random.pick(['\n', '\r\n']));
  }
}

const makeDocument = (random, encoding) => new DocumentMaker(random).document(encoding);

/** A document as bytes, in one of the encodings that people save in. */
function makeFile(random) {
  const encoding = random.pick([
    null,
    null,
    'UTF-8',
    'UTF-16',
    'ISO-8859-1',
    'windows-1252',
    'GBK',
  ]);
  const text = makeDocument(random, encoding);
  if (encoding === 'UTF-16')
    return iconv.encode(`\uFEFF${text}`, random.pick(['utf16le', 'utf16be']));
  return encoding?.startsWith('UTF') === false
    ? iconv.encode(text, encoding)
    : Buffer.from(random.pick(['', '\uFEFF']) + text);
}

const SPLINTERS = [
  ...'<>&/"\'= :-]![?;%#()|,*\r\n\0',
  '\x80',
  '\xff',
  '&#',
  '<!--',
  ']]>',
  'xmlns',
  '</',
  '&rich;',
];

/** A copy of the bytes with a few of them dropped, added, repeated or cut off. */
function damage(random, bytes) {
  let result = bytes;
  for (let times = 1 + random.below(2); times > 0; times--) {
    const at = random.below(result.length);
    const from = random.below(result.length);
    const added = random.pick([
      Buffer.alloc(0),
      Buffer.from(random.pick(SPLINTERS), 'latin1'),
      Buffer.from(random.pick(SPLINTERS)),
      result.subarray(from, from + random.below(20)),
    ]);
    const rest = random.chance(0.04) ? result.length : at + random.below(3);
    result = Buffer.concat([result.subarray(0, at), added, result.subarray(rest)]);
  }
  return result;
}

/** The input in pieces of random sizes. */
function cut(random, input) {
  const most = random.pick([1, 3, 20, 200]);
  const pieces = [];
  for (let at = 0; at < input.length;) pieces.push(input.slice(at, (at += 1 + random.below(most))));
  return pieces;
}

module.exports = { cut, damage, makeDocument, makeFile };
