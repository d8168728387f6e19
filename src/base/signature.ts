/**
 * The one place that matches a call's arguments to its parameters, and checks its options. A call
 * is declared once, with a signature that reads like Python's, and the type of each option:
 *
 *     bind('write(file_or_filename|file, [encoding, method])', arguments, WRITE_OPTIONS)
 *
 * Each name can be given by position or as a key of a last object. `a|b` are CPython's and lxml's
 * names for one parameter. Brackets stand for an options object, and hold those options that may
 * also be given by position.
 */

import { hasMethod, isRecord } from './arguments';
import { memoized } from './memo';
import { readOptions, type Checked, type OptionTypes } from './options';

interface Signature {
  caller: string;
  /** The names of each parameter, those in brackets last. */
  parameters: string[][];
  /** How many are not in brackets. */
  count: number;
  hasOptions: boolean;
}

const readSignature = memoized((text): Signature => {
  const [, caller, plain, options] = /^(.*)\(([^[]*)(\[.*\])?\)$/.exec(text) as string[];
  const list = (names = ''): string[][] =>
    (names.match(/[\w|]+/g) ?? []).map((each) => each.split('|'));
  return {
    caller,
    parameters: [...list(plain), ...list(options)],
    count: list(plain).length,
    hasOptions: options !== undefined,
  };
});

/** An object literal, from any realm, as opposed to a tree, a parser or a stream. */
function isLiteral(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  return (prototype === null || Object.getPrototypeOf(prototype) === null) && isRecord(value);
}

/** `forEach`, `map` and their kin pass a value, its key and the collection. */
function isCallback([value, key, collection]: unknown[]): boolean {
  if (typeof collection !== 'object' || collection === null) return false;
  if (typeof key === 'number' && 'length' in collection)
    return (collection as unknown[])[key] === value;
  if (!hasMethod(collection, 'has') || !collection.has(key)) return false;
  return (hasMethod(collection, 'get') ? collection.get(key) : key) === value;
}

/** The arguments that the caller has meant to give. */
export function givenArguments(args: ArrayLike<unknown>): unknown[] {
  // `Array.from` takes several times as long.
  const given: unknown[] = [];
  for (let at = 0; at < args.length; at++) given.push(args[at]);
  if (given.length === 3 && isCallback(given)) return [given[0]];
  while (given.length > 0 && given[given.length - 1] === undefined) given.pop();
  return given;
}

/** Whether a last argument holds keywords, and is not the value of the parameter in its place. */
function holdsKeywords(
  value: unknown,
  place: number,
  { parameters, count, hasOptions }: Signature,
): boolean {
  if (place >= count)
    return isRecord(value) && !hasMethod(value, 'feed') && !hasMethod(value, 'write');
  if (!isLiteral(value)) return false;
  const keys = Object.keys(value);
  const open = parameters.slice(place).flat();
  if (hasOptions) return keys.some((key) => open.includes(key));
  // `{ namespaces: 'urn:x' }` is a map with the prefix "namespaces", and not that keyword.
  return (
    keys.length > 0 &&
    keys.every((key) => open.includes(key)) &&
    typeof value.namespaces !== 'string'
  );
}

function tooMany({ caller, parameters, hasOptions }: Signature, hint: string): TypeError {
  const names = parameters.map(([name]) => name).join(', ');
  const takes = names === '' ? 'no arguments' : `only ${names}`;
  const rest = hasOptions ? ' by position. Give the rest in a last object' : '';
  return new TypeError(`${caller} takes ${takes}${rest}. ${hint}`.trimEnd());
}

const isGiven = (value: unknown): boolean => value !== undefined && value !== null;

/** The value of each parameter. An argument that fits nowhere is a TypeError, which ends with `hint`. */
export function bind<Values extends unknown[] = never[]>(
  text: string,
  args: ArrayLike<unknown>,
  hint?: string,
): Values;
/** The value of each parameter, and then the checked options. */
export function bind<Options extends object, Values extends unknown[] = []>(
  text: string,
  args: ArrayLike<unknown>,
  types: OptionTypes<Options>,
): [...Values, Checked<Options>];
export function bind(
  text: string,
  args: ArrayLike<unknown>,
  last: string | OptionTypes<object> = '',
): unknown[] {
  const hint = typeof last === 'string' ? last : '';
  const types = typeof last === 'string' ? null : last;
  const signature = readSignature(text);
  const { caller, parameters, count, hasOptions } = signature;
  const values = givenArguments(args);
  // `Array.from` passes a value and its index.
  if (parameters.length <= 1 && values.length === 2 && Number.isInteger(values[1])) values.pop();
  // `null` may stand in the place of the options.
  if (hasOptions && values.length === parameters.length + 1 && values.at(-1) === null) values.pop();
  const hasKeywords = holdsKeywords(values.at(-1), Math.max(values.length - 1, 0), signature);
  // Most calls have only plain arguments, which stand in their places already.
  if (!hasKeywords && values.length <= count) {
    while (values.length < count) values.push(undefined);
    if (types || hasOptions) values.push({});
    return values;
  }
  const keywords = hasKeywords ? { ...(values.pop() as Record<string, unknown>) } : {};
  if (values.length > parameters.length) throw tooMany(signature, hint);

  parameters.forEach((names, place) => {
    for (const name of names) {
      if (!Object.hasOwn(keywords, name)) continue;
      if (isGiven(values[place]) && isGiven(keywords[name]))
        throw new TypeError(`${caller} was given ${name} twice.`);
      if (!isGiven(values[place]) && keywords[name] !== undefined) values[place] = keywords[name];
      delete keywords[name];
    }
    if (place >= count && values[place] !== undefined) keywords[names[0]] = values[place];
  });
  values.length = count;
  if (types) return [...values, readOptions(caller, keywords, types)];
  if (hasOptions) return [...values, keywords];
  if (Object.keys(keywords).length > 0) throw tooMany(signature, hint);
  return values;
}

/** For a method without parameters that may serve as a listener, and so get an event, an error or a code. */
export function bindListener(text: string, args: ArrayLike<unknown>): void {
  if (args.length === 0) return;
  const isMeant = (value: unknown): boolean =>
    ['string', 'symbol', 'function'].includes(typeof value) ||
    ArrayBuffer.isView(value) ||
    isLiteral(value);
  bind(text, Array.from(args).filter(isMeant));
}
