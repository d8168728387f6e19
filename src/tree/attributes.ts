import { wrongType } from '../base/arguments';
import { splitInstruction } from '../base/node';
import type { Element } from './element';
import { QName } from './names/qname';

/** An element's attributes, by name. A name with a namespace is `{uri}local`. */
export type Attributes = Record<string, string>;

/** What `set` and the factories take as a value. All but a {@link QName} become strings. */
export type AttributeValue = string | number | boolean | bigint | QName;

// Nothing with a string key is inherited, so `__proto__` and `constructor` are names like any
// other. `Object.create(null)` would do that too, but V8 stores it as a much larger hash table.
class AttributeObject {
  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return { ...this };
  }

  [Symbol.toPrimitive](): string {
    return JSON.stringify(this);
  }
}
Object.setPrototypeOf(AttributeObject.prototype, null);
Reflect.deleteProperty(AttributeObject.prototype, 'constructor');

export function newAttributes(): Attributes {
  return new AttributeObject() as unknown as Attributes;
}

export function copyAttributes(attributes: Attributes): Attributes {
  return Object.assign(newAttributes(), attributes);
}

/** Stores a value. It also works on an object that the user put in place of ours. */
export function putAttribute(attributes: Attributes, key: string, given: unknown): void {
  const value = storedValue(key, given);
  if (key !== '__proto__') {
    attributes[key] = value;
  } else {
    const open = { writable: true, enumerable: true, configurable: true };
    Object.defineProperty(attributes, key, { value, ...open });
  }
}

function storedValue(key: string, value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint') {
    return String(value);
  }
  // It stays a QName until it is written, because only then is its prefix known.
  if (value instanceof QName) return value as unknown as string;
  const hint =
    value === null || value === undefined
      ? 'To remove it, use unset, or delete it from attrib.'
      : '';
  throw wrongType(`The attribute ${key}`, 'a string, number, boolean or QName', value, hint);
}

/** The keys of `attrib`, even if two of them name one attribute. */
export const storedKeys = ({ _attrib }: Element): string[] => (_attrib ? Object.keys(_attrib) : []);

export const storedItems = ({ _attrib }: Element): [key: string, value: string][] =>
  _attrib ? Object.entries(_attrib) : [];

const PSEUDO_ATTRIBUTE = /(?<!\S)([^\s="']+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

/** The value of `name="value"` in a PI such as `xml-stylesheet`. As in lxml, references in it stay as typed. */
export function pseudoAttribute(instruction: string, name: string): string | null {
  const matches = [...splitInstruction(instruction)[1].matchAll(PSEUDO_ATTRIBUTE)];
  const found = matches.findLast((match) => match[1] === name);
  return found ? (found[2] ?? found[3]) : null;
}
