// Generates expressions from the whole grammar of XPath 1.0, with whitespace wherever it may stand.
const AXES = (
  'child child descendant descendant-or-self ancestor ancestor-or-self following following-sibling ' +
  'preceding preceding-sibling parent self'
).split(' ');
const NAME_TESTS = ['*', '*', 'a', 'b', 'item', 'p:*', 'q:a', 'div'];
const KEY_TESTS = ['*', 'id', 'k', 'p:k', 'xml:lang', 'q:*'];
const NUMBERS = ['0', '1', '2', '3', '1.5', '.5', '2.', '10'];
const STRINGS = ['""', "'x'", '"1"', "' 2 '", '"two words"', "'é'", '"-1.5"'];

/** The arguments of each function, by the type that it gives. `n` is a node set, `x` anything. */
const FUNCTIONS = {
  string:
    'string: string:s concat:ss concat:sss name: name:n local-name:n namespace-uri:n substring:sd substring:sdd substring-before:ss substring-after:ss normalize-space:s translate:sss',
  number: 'count:n sum:n number: number:x string-length: string-length:s floor:d ceiling:d round:d',
  boolean: 'true: false: not:x boolean:x contains:ss starts-with:ss lang:s',
};

class ExpressionMaker {
  constructor(random) {
    this.random = random;
  }

  nodeTest(names) {
    const { random } = this;
    if (random.chance(0.7)) return [random.pick(names)];
    if (random.chance(0.1)) return ['processing-instruction', '(', "'pi'", ')'];
    return [random.pick(['node', 'node', 'text', 'comment', 'processing-instruction']), '(', ')'];
  }

  predicates(depth) {
    const { random } = this;
    if (depth <= 0 || random.chance(0.6)) return [];
    const position = [
      [random.pick(NUMBERS)],
      ['last', '(', ')'],
      ['position', '(', ')', random.pick(['<', '>', '!=']), '2'],
    ];
    return [
      '[',
      ...(random.chance(0.5) ? random.pick(position) : this.any(depth - 1)),
      ']',
      ...this.predicates(depth - 1),
    ];
  }

  step(depth) {
    const { random } = this;
    if (random.chance(0.1)) return [random.pick(['.', '..'])];
    const axis = random.chance(0.6) ? [random.pick(AXES), '::'] : [];
    return [...axis, ...this.nodeTest(NAME_TESTS), ...this.predicates(depth)];
  }

  /** libxml2 strays from the standard on `following` and `preceding` from an attribute, so few axes go on from one. */
  attributeStep(depth) {
    const { random } = this;
    const step = [...random.pick([['@'], ['attribute', '::']]), ...this.nodeTest(KEY_TESTS)];
    if (depth > 0 && random.chance(0.3)) step.push('[', '.', random.pick(['=', '>']), '1', ']');
    return [
      ...step,
      '/',
      random.pick(['self', 'self', 'parent', 'ancestor-or-self']),
      '::',
      ...this.nodeTest(['*']),
    ];
  }

  path(depth) {
    const { random } = this;
    const slash = () => random.pick(['/', '/', '//']);
    const kind = depth > 0 ? random.below(8) : 7;
    if (kind === 0) return [...this.path(depth - 1), '|', ...this.path(depth - 1)];
    if (kind === 1)
      return [
        '(',
        ...this.path(depth - 1),
        ')',
        ...this.predicates(depth),
        slash(),
        ...this.step(0),
      ];
    const start = random.chance(0.4) ? [slash()] : [];
    return [
      ...start,
      ...this.step(depth),
      ...random.some(1, () => [slash(), ...this.step(depth)]).flat(),
    ];
  }

  nodes(depth) {
    return this.random.chance(0.2)
      ? [...this.path(depth), '/', ...this.attributeStep(depth)]
      : this.path(depth);
  }

  call(type, depth) {
    const [name, kinds] = this.random.pick(FUNCTIONS[type].split(' ')).split(':');
    const makers = { n: 'nodes', s: 'string', d: 'number', x: 'any' };
    const args = [...kinds].flatMap((kind) => [',', ...this[makers[kind]](depth - 1)]).slice(1);
    return [name, '(', ...args, ')'];
  }

  operation(operators, depth) {
    const operand = () =>
      this.random.chance(0.5) ? ['(', ...this.any(depth - 1), ')'] : this.any(depth - 1);
    return [...operand(), this.random.pick(operators), ...operand()];
  }

  /** libxml2 prints at most 15 digits, so only whole numbers become strings. */
  string(depth) {
    const { random } = this;
    if (depth <= 0 || random.chance(0.3)) return [random.pick(STRINGS)];
    if (random.chance(0.5)) return this.call('string', depth);
    return random.chance(0.7)
      ? this.nodes(depth - 1)
      : ['round', '(', ...this.number(depth - 1), ')'];
  }

  number(depth) {
    const { random } = this;
    if (depth <= 0 || random.chance(0.3)) return [random.pick(NUMBERS)];
    if (random.chance(0.15)) return ['-', ...this.number(depth - 1)];
    return random.chance(0.5)
      ? this.call('number', depth)
      : this.operation(['+', '-', '*', 'div', 'mod'], depth);
  }

  boolean(depth) {
    if (depth <= 0 || this.random.chance(0.3)) return this.call('boolean', depth);
    return this.operation(['=', '!=', '<', '<=', '>', '>=', 'and', 'or'], depth);
  }

  any(depth) {
    return this[this.random.pick(['nodes', 'nodes', 'string', 'number', 'boolean'])](depth);
  }
}

function makeExpression(random) {
  return new ExpressionMaker(random).any(3).reduce((text, token) => {
    const wouldJoin = /[\w.*]$/.test(text) && /^[\w.-]/.test(token);
    return text + random.pick(wouldJoin ? [' ', '\n'] : ['', '', '', ' ', '\t ']) + token;
  });
}

module.exports = { makeExpression };
