// Checks against what Python ships: its codecs, and W3C's examples of C14N 2.0.
const fs = require('node:fs');
const { join } = require('node:path');
const ET = require('xml-etree');

const numbered = (start, numbers) => numbers.split(' ').map((number) => start + number);
const SINGLE_BYTE = [
  ...numbered('iso-8859-', '1 2 3 4 5 6 7 8 9 10 11 13 14 15 16'),
  ...numbered('cp', '437 720 737 775 850 852 855 856 857 858 860 861 862 863 865 866 869 874 1125'),
  ...numbered('windows-125', '0 1 2 3 4 5 6 7 8'),
  ...numbered('mac-', 'roman croatian cyrillic greek iceland latin2 turkish'),
  ...'macintosh koi8-r koi8-t koi8-u kz1048 ptcp154 hp-roman8 tis-620'.split(' '),
];
const MULTI_BYTE =
  'gb2312 gbk gb18030 shift_jis cp932 euc-jp euc-kr cp949 big5 cp950 big5-hkscs'.split(' ');

function readByte(byte, encoding) {
  try {
    return ET.fromstring(Buffer.from([...Buffer.from('<a>'), byte, ...Buffer.from('</a>')]), {
      encoding,
    }).text;
  } catch {
    return null;
  }
}

/** We read each byte that Python reads, and Python reads back each character that we write. */
function checkEncodings(ask) {
  const faults = [];
  ask('byte_tables', SINGLE_BYTE).forEach((table, index) => {
    const name = SINGLE_BYTE[index];
    table.forEach((character, at) => {
      if (character !== '\uFFFD' && readByte(128 + at, name) !== character)
        faults.push(`${name} reads byte ${128 + at}`);
    });
  });
  const characters = Array.from({ length: 0x30000 - 0x80 }, (_, at) =>
    String.fromCodePoint(0x80 + at),
  ).filter((each) => !/[\p{Surrogate}\uFFFE\uFFFF]/u.test(each));
  const root = Object.assign(ET.Element('a'), { text: characters.join(' ') });
  for (const name of [...SINGLE_BYTE, ...MULTI_BYTE]) {
    const read = ET.fromstring(
      ask('decode', ET.tostring(root, name).toString('base64'), name),
    ).text.split(' ');
    const wrong = characters.find((each, at) => read[at] !== each);
    if (wrong) faults.push(`${name} writes U+${wrong.codePointAt(0).toString(16)}`);
  }
  return { summary: `${SINGLE_BYTE.length + MULTI_BYTE.length} encodings, faults:`, faults };
}

function optionsIn(path) {
  const root = ET.parse(path).getroot();
  const names = (tag) =>
    root.findall(`.//{*}${tag}`).map((each) => ET.QName(each.get('NS'), each.get('Name')));
  return {
    // The example with comments says IgnoreComments="true", and means the opposite.
    with_comments: root.find('{*}IgnoreComments') !== null,
    strip_text: root.findtext('{*}TrimTextNodes') === 'true',
    rewrite_prefixes: root.findtext('{*}PrefixRewrite') === 'sequential',
    qname_aware_tags: names('Element'),
    qname_aware_attrs: names('QualifiedAttr'),
    xpath_aware_tags: names('XPathElement'),
  };
}

function checkC14NExamples(ask) {
  const folder = ask('c14n_examples');
  if (!folder || !fs.existsSync(folder))
    return { summary: 'C14N examples: not installed', faults: [] };
  // The fifth input has an external entity.
  const examples = fs.readdirSync(folder).filter((name) => /^out_(?!inC14N5)/.test(name));
  const faults = examples.filter((name) => {
    const [, input, options] = name
      .replace('.xml', '')
      .split('_')
      .map((part) => join(folder, `${part}.xml`));
    return (
      ET.canonicalize({ from_file: input, ...optionsIn(options) }) !==
      fs.readFileSync(join(folder, name), 'utf8')
    );
  });
  return { summary: `${examples.length} C14N examples, faults:`, faults };
}

module.exports = { checkC14NExamples, checkEncodings };
