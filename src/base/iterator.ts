/** For an iterator that is written by hand. Where the runtime has helpers such as `map` and `take`, it inherits them. */
export class BaseIterator {
  [Symbol.iterator](): this {
    return this;
  }
}

Object.setPrototypeOf(
  BaseIterator.prototype,
  Object.getPrototypeOf(Object.getPrototypeOf([].keys())) as object,
);
