// What must hold for any input. Each check takes the package and a source of random choices.
const assert = require('node:assert/strict');
const { cut, damage, makeDocument, makeFile } = require('../support/documents');
const { editAtRandom } = require('../support/edits');
const { answersOf, editNames } = require('../support/names');
const { shape, shapeWithoutLayout } = require('../support/shape');
const { combinations } = require('./combinations');
const { laws } = require('./laws');
const { shortWays } = require('./short-ways');
const { breakMarkup, bytesOf, outcome, same } = require('./tools');

/** When the output is read, the DTD's defaults come back and its token types collapse spaces. */
function withoutDtdEffects(root) {
  for (const element of root.iter()) {
    for (const key of ['kind', 'fixed']) delete element.attrib[key];
    if (element.tag.endsWith('b'))
      element.attrib.tokens &&= element.get('tokens').replace(/ +/g, ' ');
  }
  return root;
}

/** A name whose prefix was not declared joins the namespace that it is moved under. */
function withResolvedNames(root) {
  for (const element of root.iter('*')) {
    const resolve = (name) =>
      name.replace(/^([^{:]+):/, (all, prefix) =>
        Object.hasOwn(element.nsmap, prefix) ? `{${element.nsmap[prefix]}}` : all,
      );
    element.tag = resolve(element.tag);
    element.attrib = Object.fromEntries(
      element.items().map(([key, value]) => [resolve(key), value]),
    );
  }
  return root;
}

function sameTree(actual, expected, context) {
  same(...[actual, expected].map((root) => shapeWithoutLayout(withoutDtdEffects(root))), context);
}

const STEPS = [
  'a',
  'b',
  '*',
  '.',
  '..',
  'p:a',
  '{*}b',
  '{urn:one}*',
  'text()',
  '@id',
  'ancestor::*',
];
const PREDICATES = [
  '[@id]',
  "[@k='1']",
  '[b]',
  "[.='x']",
  '[1]',
  '[last()-1]',
  '[p:a!="x"]',
  '[not(*)]',
];

/** Whether a read has failed at a reference to an unread entity, which only `preserve` lets pass. */
const needsPreserve = ({ message = '' }) => message.includes('With the option preserve');

/** Each call advises the options that it has, so two different calls agree only on the rest. */
const withoutAdvice = ({ message, ...rest }) => ({
  ...rest,
  message: message?.replace(/\. With the option [^(]*(?= \()/, ''),
});

const checks = {
  ...combinations,
  ...laws,
  ...shortWays,

  'whole, cut and preserving reads agree'(ET, random) {
    const file = makeFile(random);
    const bytes = random.chance(0.8) ? damage(random, file) : file;
    const input = random.chance(0.2) ? bytes.toString() : bytes;
    const context = JSON.stringify(input.toString('latin1'));
    const limits = random.chance(0.1)
      ? { token_size: 10 + random.below(100), depth: 1 + random.below(5) }
      : null;
    const whole = outcome(ET, () => ET.fromstring(input, { limits }));
    same(
      outcome(ET, () => ET.fromstringlist(cut(random, input), { limits })),
      whole,
      context,
    );
    const preserving = outcome(ET, () => ET.fromstring(input, { limits, preserve: true }));
    if (needsPreserve(whole)) {
      assert.ok(!needsPreserve(preserving), context);
      const inPieces = () => ET.fromstringlist(cut(random, input), { limits, preserve: true });
      same(outcome(ET, inPieces), preserving, context);
    } else {
      same(preserving, whole, context);
    }
    const pulled = outcome(ET, () => {
      const parser = new ET.XMLPullParser({ limits });
      const ends = cut(random, input).flatMap(
        (piece) => (parser.feed(piece), [...parser.read_events()]),
      );
      parser.close();
      return [...ends, ...parser.read_events()].at(-1)[1];
    });
    same(withoutAdvice(pulled), withoutAdvice(whole), context);
    if (!whole.tree) return;
    const inserts = {
      insert_comments: random.chance(0.3),
      insert_pis: random.chance(0.3),
      insert_cdata: random.chance(0.3),
    };
    const root = ET.fromstringlist(cut(random, input), { preserve: true, ...inserts });
    same(typeof input === 'string' ? ET.tostring(root) : bytesOf(ET, root), input, context);
  },

  'an edited document reads back as the edited tree, with its comments'(ET, random) {
    const file = makeFile(random);
    const insert_comments = random.chance(0.2);
    const root = ET.fromstring(file, { preserve: true, insert_comments });
    const other = ET.fromstring(makeDocument(random), {
      preserve: random.chance(0.8),
      insert_comments,
    });
    // A plain tag that was not read with `preserve` joins the default namespace around it.
    const donor = ET.tostring(other).includes('xmlns:p=') ? other : root;
    const source = ET.tostring(root);
    const lost = [];
    const edits = Array.from({ length: 1 + random.below(5) }, () =>
      editAtRandom(ET, random, root, donor, lost),
    );
    const output = ET.tostring(root);
    const context = `${edits.join(', ')}\n${JSON.stringify(source)}\n${JSON.stringify(output)}`;

    for (const mark of source.match(/note\d+\./g) ?? []) {
      assert.ok(
        output.includes(mark) || lost.some((each) => each.includes(mark)),
        `${mark} is lost: ${context}`,
      );
    }
    const part = random.pick([...root.iter('{*}*')].slice(1))?.deepcopy();
    if (part) {
      part.tail = null;
      sameTree(ET.fromstring(ET.tostring(part), { insert_comments }), part, context);
    }
    const written = bytesOf(
      ET,
      root,
      random.pick([{}, {}, { encoding: 'utf-16' }, { encoding: 'latin1' }]),
    );
    const reread = outcome(ET, () => ET.fromstring(written));
    assert.ok(reread.tree, `${reread.message}: ${context}`);
    sameTree(ET.fromstring(written, { insert_comments }), root, context);
  },

  'recover gives a tree or a ParseError, the same for every cut, and keeps the faults'(ET, random) {
    const bytes = breakMarkup(
      random,
      random.chance(0.5) ? makeFile(random) : Buffer.from(makeDocument(random)),
    );
    const input = random.chance(0.2) ? bytes.toString() : bytes;
    const context = JSON.stringify(input.toString('latin1'));
    const recover = (pieces, options) => {
      let log = [];
      const result = outcome(ET, () => {
        const root = ET.fromstringlist(pieces, { recover: true, ...options });
        log = root.getroottree().error_log.map(({ message }) => message);
        return root;
      });
      return { ...result, log };
    };
    const whole = recover([input]);
    const preserve = random.chance(0.5);
    const inPieces = recover(cut(random, input), { preserve });
    // With preserve, a reference that an unread DTD may explain is no fault.
    const comparable = ({ log, ...rest }) => ({
      ...rest,
      log: log.filter((message) => !preserve || !/^The entity &|external entity/.test(message)),
    });
    const expected = preserve && needsPreserve(whole) ? recover([input], { preserve }) : whole;
    same(comparable(inPieces), comparable(expected), context);
    const strict = outcome(ET, () => ET.fromstring(input));
    if (strict.tree) same(whole, { ...strict, log: [] }, context);
    if (!whole.tree) {
      assert.match(whole.message, /no root|is empty|In the entity|limit/, context);
      return;
    }
    assert.ok(strict.tree || whole.log.length > 0, context);

    const root = ET.fromstring(input, { recover: true, preserve: true });
    const write = () => (typeof input === 'string' ? ET.tostring(root) : bytesOf(ET, root));
    same(write().toString('latin1'), input.toString('latin1'), context);
    // The DTD's defaults would come back, and damage makes any attribute one.
    if (/ATTLIST/.test(input.toString().replaceAll('\0', ''))) return;
    const edits = random.some(3, () => editAtRandom(ET, random, root, root));
    // A child that is copied or moved leaves an unread entity behind, though its tail still has it.
    const hasUnread =
      /SYSTEM/.test(context) && whole.log.some((each) => /^The entity &/.test(each));
    if (hasUnread && /copy|borrow|move/.test(edits)) return;
    let output;
    try {
      output = write();
    } catch (error) {
      if (/is not declared|the encoding .* lacks/.test(error.message)) return;
      throw error;
    }
    sameTree(
      ET.fromstring(output, { recover: true }),
      withResolvedNames(root),
      `${edits}\n${context}\n${JSON.stringify(output.toString('latin1'))}`,
    );
  },

  'layout changes no prose'(ET, random) {
    const root = ET.fromstring(makeDocument(random), { preserve: true });
    const elements = [...root.iter()];
    const model = random.pick(
      elements.slice(1).filter(({ text }) => /[^ \t\r\n]/.test(text ?? '')),
    );
    const isLineBreak = (text) => /^[ \t]*\n[ \t\n]*$/.test(text ?? '');
    // A tag that also has children on lines somewhere may be laid out like that.
    const hasLines = (each) =>
      each.length > 0 && [each.text, ...each.slice().map(({ tail }) => tail)].some(isLineBreak);
    if (!model || elements.some((each) => each.tag === model.tag && hasLines(each))) return;
    const prose = ET.Element(model.tag, { id: 'prose' });
    for (let times = 1 + random.below(5); times > 0; times--) {
      const child = ET.SubElement(random.pick([...prose.iter()]), random.pick(elements).tag);
      child.text = random.pick([null, 'word']);
      child.tail = random.pick([null, null, ' ', '\n']);
    }
    const parent = random.pick(elements);
    // There a plain tag would become another one.
    if (parent.nsmap['']) return;
    parent.insert(random.below(parent.length + 1), prose);
    const output = ET.tostring(root);
    const reread = ET.fromstring(output).find(".//*[@id='prose']");
    same([...reread.itertext()].join(''), [...prose.itertext()].join(''), output);
  },

  'every way to write a plain tree reads back as that tree'(ET, random) {
    const source = makeDocument(random);
    const root = ET.fromstring(source);
    const canonical = ET.canonicalize(source);
    same(shape(ET.fromstring(canonical)), shape(root), canonical);
    for (let times = random.below(4); times > 0; times--) editAtRandom(ET, random, root, root);
    const expected = shape(root);
    const encoding = random.pick(['utf-8', 'utf-16', 'iso-8859-1', 'cp1252']);
    same(shape(ET.fromstring(ET.tostring(root, encoding))), expected, source);
    same(
      shape(ET.fromstring(ET.toDOM(root).toString().replaceAll('\r', '&#13;'))),
      expected,
      source,
    );
    same(shape(ET.fromDOM(ET.toDOM(root))), expected, source);
    const chunks = [];
    const file = ET.xmlfile({ write: (chunk) => chunks.push(chunk) }, { encoding });
    file.element('all', { nsmap: { ns0: 'urn:two', p: 'urn:new' } }, () => void file.write(root));
    file.close();
    same(shape(ET.fromstring(Buffer.concat(chunks))[0]), expected, source);
  },

  'a query by namespace finds the same nodes before and after writing'(ET, random) {
    const source = makeDocument(random);
    const root = random.chance(0.15)
      ? ET.Element('r', { nsmap: { '': 'urn:two', p: 'urn:one', q: 'urn:two' } })
      : ET.fromstring(source, { preserve: random.chance(0.8) });
    const edits = Array.from({ length: 1 + random.below(8) }, () => editNames(ET, random, root));
    let output;
    try {
      output = ET.tostring(root);
    } catch (error) {
      // An edit may use a prefix that an earlier one has removed.
      if (/is not declared/.test(error.message)) return;
      throw error;
    }
    same(answersOf(root), answersOf(ET.fromstring(output)), [...edits, source, output].join('\n'));
  },

  'a query gives a result or a PathError'(ET, random) {
    const root = ET.fromstring(makeDocument(random));
    const step = () => random.pick(STEPS) + random.some(2, () => random.pick(PREDICATES)).join('');
    const valid = step() + random.some(3, () => random.pick(['/', '//']) + step()).join('');
    const path = random.chance(0.5) ? damage(random, Buffer.from(valid)).toString() : valid;
    for (const query of [
      () => assert.equal(root.find(path), root.findall(path)[0] ?? null, path),
      () => assert.notEqual(root.xpath(path), undefined, path),
    ]) {
      try {
        query();
      } catch (error) {
        assert.ok(error instanceof ET.PathError, `${JSON.stringify(path)}: ${error.stack}`);
      }
    }
  },
};

module.exports = { checks };
