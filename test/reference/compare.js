// Compares the built package with CPython, and with lxml where it is installed.
// Usage: npm run compare -- [--seed N] [--count N] [--python PATH] [--show N]
const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const { parseArgs } = require('node:util');
const ET = require('xml-etree');
const { damage, makeDocument } = require('../support/documents');
const { Random } = require('../support/random');
const { shape } = require('../support/shape');

const loops = require('./loops');
const { CLAIMS, holds } = require('./lxml-claims');
const { checkC14NExamples, checkEncodings } = require('./tables');
const { makeExpression } = require('./xpath-grammar');

const NAMESPACES = { p: 'urn:one', q: 'urn:two' };
const INSERTS = { insert_comments: true, insert_pis: true };
const C14N_CHOICES = {
  with_comments: true,
  strip_text: true,
  rewrite_prefixes: true,
  qname_aware_attrs: ['k', '{urn:one}k'],
  qname_aware_tags: ['item'],
  exclude_attrs: ['id'],
  exclude_tags: ['{urn:two}b'],
};
const STEPS = ['a', 'b', '*', '*', '.', '..', 'p:a', '{*}b', '{urn:one}*', '{}*'];
const PREDICATES = ['[@id]', "[@k!='1']", '[b]', "[.='x']", '[1]', '[2]', '[last()]', '[p:*]'];

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const attempt = (work) => {
  try {
    return { value: work() };
  } catch (error) {
    return { error: error.message, code: error.code };
  }
};
const placesIn = (root) => (found) =>
  ET.iselement(found) ? [...root.iter()].indexOf(found) : found;

/** Each kind makes a question, answers it, and names any difference that the docs list. */
const KINDS = {
  loops,
  parse: {
    ask: (random) => [damage(random, Buffer.from(makeDocument(random))).toString('base64')],
    answer: (data) => shape(ET.fromstring(Buffer.from(data, 'base64'))),
    excuse(ours, theirs) {
      if (ours.code === 'undefined-entity') return 'an entity that CPython drops';
      if (ours.code === 'invalid-declaration') return 'a version that is not 1.x';
      return (
        ours.value &&
        /invalid token/.test(theirs.error) &&
        /[^\0-\u02ff😀]/u.test(JSON.stringify(ours.value)) &&
        'fifth-edition names'
      );
    },
  },
  canonicalize: {
    ask: (random) => [
      // Without what CPython is known to get wrong: "<" in a comment, and the DTD's comments and PIs.
      makeDocument(random).replace(/<x>|<!-- it's.*?-->|<\?subset "\?>/g, ''),
      Object.fromEntries(Object.entries(C14N_CHOICES).filter(() => random.chance(0.25))),
    ],
    answer: (source, options) => ET.canonicalize(source, options),
    excuse(ours, theirs, source, options) {
      if (ours.error) return false;
      const read = (text) =>
        attempt(() =>
          shape(
            ET.fromstring(text.replace(/ xmlns:n\d+=""/g, (all) => all.replace('""', '"none"'))),
          ),
        ).value;
      if (!read(ours.value)) return false;
      if (options.qname_aware_attrs || options.qname_aware_tags)
        return "CPython's faults with QNames";
      if (options.rewrite_prefixes)
        return theirs.value?.includes('=""') && 'CPython declares a prefix for plain attributes';
      if (!theirs.value || !same(read(theirs.value), read(ours.value)))
        return "CPython's output is another document";
      return 'the same document, with the prefixes of the source';
    },
  },
  findall: {
    ask(random) {
      const step = () =>
        random.pick(STEPS) + random.some(2, () => random.pick(PREDICATES)).join('');
      return [
        makeDocument(random),
        step() + random.some(2, () => random.pick(['/', '//']) + step()).join(''),
        NAMESPACES,
      ];
    },
    answer(source, path, namespaces) {
      const root = ET.fromstring(source);
      return root.findall(path, namespaces).map(placesIn(root));
    },
  },
  c14n: {
    ask(random) {
      // lxml adds no defaults, refuses a repeated declaration, and reads a CR in an entity as LF.
      const source = makeDocument(random)
        .replace(/<!(?:ATTLIST|ELEMENT|NOTATION)[^>]*>/g, '')
        .replace(/<!ENTITY.*\]\s*>/s, (entities) => entities.replaceAll('&#13;', ''));
      const index = random.chance(0.3)
        ? null
        : random.below([...ET.fromstring(source).iter()].length);
      const exclusive = random.chance(0.5);
      const inclusive_ns_prefixes = exclusive ? random.pick([null, ['p'], ['q', 'p']]) : null;
      const options = { exclusive, inclusive_ns_prefixes, with_comments: random.chance(0.5) };
      return [source, index, options];
    },
    answer(source, index, options) {
      const root = ET.fromstring(source, source.length % 2 ? INSERTS : { preserve: true });
      const node = index === null ? root.getroottree() : [...root.iter('{*}*')][index];
      return ET.tostring(node, { method: 'c14n', ...options });
    },
    excuse(ours, theirs, source, index) {
      const without = (pattern) =>
        index !== null && ours.value?.replace(pattern, '') === theirs.value?.replace(pattern, '');
      if (without(/ xml:lang="[^"]*"/g)) return 'xml:lang, which lxml does not inherit';
      if (without(/ xml:lang="[^"]*"| xmlns=""/g)) return 'a false xmlns="" from lxml';
      const isFromEntity = /&(rich|nested);/.test(source) && /^<(b|c|item)\b/.test(ours.value);
      return (
        isFromEntity &&
        without(/ xml:lang="[^"]*"| xmlns="[^"]*"/g) &&
        "lxml keeps an entity's elements out of the default namespace"
      );
    },
  },
  xpath: {
    ask(random) {
      // Without a prolog or a DTD, where lxml's tree holds other things than ours.
      const source = ET.tostring(ET.fromstring(makeDocument(random), INSERTS));
      return [source, makeExpression(random), NAMESPACES];
    },
    answer(source, expression, namespaces) {
      const root = ET.fromstring(source, INSERTS);
      const result = root.xpath(expression, { namespaces });
      return Array.isArray(result) ? result.map(placesIn(root)) : result;
    },
  },
};

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '2000' },
    python: { type: 'string', default: 'python3' },
    show: { type: 'string', default: '3' },
  },
});
function askPython(questions) {
  const options = { input: JSON.stringify(questions), maxBuffer: 2 ** 30 };
  return JSON.parse(execFileSync(values.python, ['-B', join(__dirname, 'answers.py')], options));
}

for (const check of [checkEncodings, checkC14NExamples]) {
  const { summary, faults } = check((...question) => askPython([question])[0].value);
  console.log(summary, faults);
  if (faults.length > 0) process.exitCode = 1;
}
const fromLxml = askPython(CLAIMS.map(({ source, python }) => ['lxml_claim', source, python]));
const untrue = CLAIMS.filter(
  (claim, at) => !fromLxml[at].skipped && !holds(claim, fromLxml[at].value),
);
console.log(
  fromLxml[0].skipped
    ? 'SKIPPED: the claims on lxml, which this Python lacks'
    : `${CLAIMS.length} claims on lxml`,
  untrue.map(({ says }) => says),
);
if (untrue.length > 0) process.exitCode = 1;

for (const [kind, { ask, answer, excuse }] of Object.entries(KINDS)) {
  const random = new Random(Number(values.seed));
  const questions = Array.from({ length: Number(values.count) }, () => ask(random));
  const answers = askPython(questions.map((question) => [kind, ...question]));
  const tally = {};
  questions.forEach((question, index) => {
    const [ours, theirs] = [attempt(() => answer(...question)), answers[index]];
    const agree = ours.error ? Boolean(theirs.error) : same(ours.value, theirs.value);
    const verdict = theirs.skipped
      ? 'skipped'
      : agree
        ? 'same'
        : excuse?.(ours, theirs, ...question) || 'DIFFERENT';
    tally[verdict] = (tally[verdict] ?? 0) + 1;
    if (verdict !== 'DIFFERENT') return;
    process.exitCode = 1;
    if (tally[verdict] <= Number(values.show))
      console.log([question, ours, theirs].map((each) => JSON.stringify(each)).join('\n'), '\n');
  });
  console.log(kind, tally);
}
