// Documents, paths and values for the laws. They use few names, so that paths often match.
const SVG = 'http://www.w3.org/2000/svg';
const TAGS = ['a', 'a', 'b', 'b', 'c', 'p:a', 'q:b', 'q:text'];
const KEYS = ['k', 'n', 'p:k'];
const DECLARATIONS = [' xmlns="urn:d"', ' xmlns="urn:p"', ' xmlns=""', ' xmlns:q="urn:p"'];
const SPACE_SETTINGS = [' xml:space="preserve"', ' xml:space="preserve"', ' xml:space="default"'];
const WORDS = ['x\n', 'y z', ' w ', '&amp;', '&#10;', ']]', '\n', '<![CDATA[<!--c-->]]>'];
const HIDDEN = ['<!--c-->', '<!-- d\n e -->', '<?pi d?>'];
const DESCRIPTIONS = ['', '', '', "[d='1']", '[not(@k)]', "[d/@k='1'][normalize-space(d)='x y']"];
const VALUES = ['', 'v', '1', ' lead ', 'a&b<c>"\'', ']]>', 'x\ny', 't\tr\r\n', ' ', 'é😀'];

function attributesOf(random) {
  const keys = new Set(random.some(2, () => random.pick(KEYS)));
  return (
    [...keys].map((key) => ` ${key}="${random.pick(['1', '2'])}"`).join('') +
    (random.chance(0.15) ? ' type="q:T"' : '') +
    (random.chance(0.15) ? random.pick(DECLARATIONS) : '') +
    (random.chance(0.12) ? random.pick(SPACE_SETTINGS) : '')
  );
}

function contentOf(random, depth) {
  const child = () => (random.chance(0.15) ? random.pick(HIDDEN) : elementOf(random, depth + 1));
  const word = () => random.pick(random.chance(0.2) ? HIDDEN : WORDS);
  const line = (level) => `\n${'  '.repeat(level)}`;
  const forms = {
    text: () => random.some(2, word).join(''),
    lines: () => random.some(4, () => line(depth + 1) + child()).join('') + line(depth),
    packed: () => random.some(3, child).join(''),
    prose: () => word() + random.some(3, () => child() + word()).join(''),
  };
  const nested = ['lines', 'lines', 'packed', 'prose', ...Array(depth).fill('text')];
  return forms[depth > 2 ? 'text' : random.pick(nested)]();
}

function elementOf(random, depth) {
  const tag = random.pick(TAGS);
  const [opening, content] = [`<${tag}${attributesOf(random)}`, contentOf(random, depth)];
  return content === '' && random.chance(0.7) ? `${opening}/>` : `${opening}>${content}</${tag}>`;
}

function makeSource(random) {
  const prolog = random.pick(['', '', '<?xml version="1.0"?>\n', '<!--top--><?pi top?>']);
  const declarations = `${random.pick(['', '', ' xmlns="urn:d"'])} xmlns:p="urn:p" xmlns:q="${SVG}"`;
  const source = `${prolog}<r${declarations}>${contentOf(random, 0)}</r>${random.pick(['', '\n'])}`;
  return random.chance(0.2) ? source.replaceAll('\n', '\r\n') : source;
}

function makeReading(random) {
  return {
    preserve: random.chance(0.75),
    resolve_namespaces: random.chance(0.7),
    insert_comments: random.chance(0.3),
    insert_pis: random.chance(0.3),
    insert_cdata: random.chance(0.3),
  };
}

/** No predicate selects by what a call changes, since the laws leave such paths out. */
function makePath(random, root, endings) {
  const step = () => random.pick(TAGS) + (random.chance(0.2) ? "[@n='1']" : '');
  const present = root.findall('.//*').filter(({ tag }) => tag[0] !== '#');
  const start =
    present.length > 0 && random.chance(0.6)
      ? `//${random.pick(present).xpath('name()')}`
      : [step(), ...random.some(random.below(3), step)].join('/');
  return start + random.pick(endings);
}

/** An edit call, as its name and its arguments. */
function makeCall(random, root) {
  const name = random.pick(['put', 'put', 'ensure', 'drop', 'drop']);
  if (name === 'ensure') return { name, path: makePath(random, root, DESCRIPTIONS), rest: [] };
  const endings = [
    '',
    '',
    '',
    '/@k',
    '/@p:k',
    '/text()',
    '/comment()',
    '/processing-instruction()',
  ];
  const path = makePath(random, root, random.chance(0.4) ? [''] : endings);
  if (name === 'drop') return { name, path, rest: [] };
  return { name, path, rest: [random.pick(VALUES), { create: random.chance(0.6) }] };
}

module.exports = { makeCall, makePath, makeReading, makeSource, SVG };
