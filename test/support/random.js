/** A small seeded source of choices, so that every failure can be replayed from its seed. */
class Random {
  constructor(seed) {
    this.state = Math.imul(seed, 0x9e3779b1) | 1;
  }

  /** A whole number from 0 up to, but not including, the bound. */
  below(bound) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * bound);
  }

  chance(probability) {
    return this.below(1000) < probability * 1000;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  /** Up to `most` results of `make`. */
  some(most, make) {
    return Array.from({ length: this.below(most + 1) }, make);
  }
}

module.exports = { Random };
