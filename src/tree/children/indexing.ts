import type { Element } from '../element';
import { childAt } from './links';

function indexFrom(key: string | symbol): number | null {
  return typeof key === 'string' && /^(0|-?[1-9]\d*)$/.test(key) ? Number(key) : null;
}

/**
 * The end of Element's prototype chain, which gives `el[0]` and `el[-1] = x`. Ordinary properties
 * are found earlier in the chain, so the proxy does not slow them down.
 */
export const INDEXING: object = new Proxy(
  {},
  {
    get(target, key, element: Element): unknown {
      const index = indexFrom(key);
      return index === null
        ? Reflect.get(target, key, element)
        : childAt(element, index < 0 ? index + element.length : index);
    },
    set(target, key, value: Element, element: Element): boolean {
      const index = indexFrom(key);
      if (index === null) return Reflect.set(target, key, value, element);
      const { length, tag } = element;
      if (index >= length || index < -length) {
        throw new RangeError(`<${tag}> has ${length} children, and none at ${index}. Use append.`);
      }
      element.splice(index, 1, value);
      return true;
    },
  },
);
