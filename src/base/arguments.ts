/** Checks for what users pass in. They accept objects from another realm, as jest makes them. */
import { abbreviate } from './characters';

/** Names a wrong value in a message. */
function describeValue(value: unknown): string {
  if (typeof value === 'string') return `the string ${JSON.stringify(abbreviate(value))}`;
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object') return `the ${typeof value} ${(value as number).toString()}`;
  const name = (value as { constructor?: { name?: unknown } }).constructor?.name;
  return typeof name === 'string' && name !== 'Object' ? `an instance of ${name}` : 'an object';
}

/** The error for an argument of the wrong type. */
export function wrongType(what: string, expected: string, value: unknown, hint = ''): TypeError {
  const message = `${what} must be ${expected}, not ${describeValue(value)}.`;
  return new TypeError(hint ? `${message} ${hint}` : message);
}

export function expectString(what: string, value: unknown): string {
  if (typeof value !== 'string') throw wrongType(what, 'a string', value);
  return value;
}

/** Whether the value is an object of names and values, and not an array, a map or the like. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === 'object' &&
    Object.prototype.toString.call(value) === '[object Object]' &&
    !(Symbol.iterator in (value as object))
  );
}

export function hasMethod<Name extends PropertyKey>(
  value: unknown,
  name: Name,
): value is Record<Name, (...args: unknown[]) => unknown> {
  return typeof (value as Record<Name, unknown> | null | undefined)?.[name] === 'function';
}

/** The bytes as a `Uint8Array` over the same memory, or `null` if the value is not bytes. */
export function asBytes(value: unknown): Uint8Array | null {
  if (ArrayBuffer.isView(value))
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const isArrayBuffer = Object.prototype.toString.call(value) === '[object ArrayBuffer]';
  return isArrayBuffer ? new Uint8Array(value as ArrayBuffer) : null;
}

/** The pairs of an object or a `Map`. */
export function entriesOf(what: string, value: unknown): [unknown, unknown][] {
  // `Object.entries` takes several times as long.
  if (isRecord(value)) return Object.keys(value).map((key) => [key, value[key]]);
  if (Object.prototype.toString.call(value) !== '[object Map]') {
    throw wrongType(what, 'an object', value);
  }
  return [...(value as Map<unknown, unknown>)];
}

/** Prefixes and the namespaces they stand for. The key `''` names the default namespace. */
export type Namespaces = Readonly<Record<string, string>> | ReadonlyMap<string, string>;

/** An object whose type is an `interface`, which TypeScript does not take for a `Record`. Its values are checked when the call runs. */
export interface Fields {
  valueOf(): object;
  [Symbol.iterator]?: never;
}

/** What a call takes as {@link Namespaces}. */
export type GivenNamespaces = Namespaces | Fields;

/** A string, or else the fallback, which gives `null` if it is `undefined`. */
export type TextOr<Fallback> =
  string | NonNullable<Fallback> | (Fallback & null) | (Fallback extends undefined ? null : string);

export function readNamespaces(what: string, namespaces: unknown): Map<string, string> {
  const map = new Map<string, string>();
  for (const [key, uri] of entriesOf(what, namespaces)) {
    // lxml's `{None: uri}` ports to `{ null: uri }`.
    const prefix = key === null || key === 'null' ? '' : expectString(`A prefix in ${what}`, key);
    if (typeof uri !== 'string')
      throw wrongType(`The URI of "${prefix}" in ${what}`, 'a string', uri);
    map.set(prefix, uri);
  }
  return map;
}
