import { detached } from './characters';

const CAPACITY = 500;
const LONGEST_KEY = 1000;

/** Remembers the results of a pure function, in bounded memory: the oldest entry goes first. */
export function memoized<Result>(compute: (key: string) => Result): (key: string) => Result {
  const results = new Map<string, Result>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined) {
      result = compute(key);
      if (key.length > LONGEST_KEY) return result;
      if (results.size >= CAPACITY) results.delete(results.keys().next().value as string);
      results.set(detached(key), result);
    }
    return result;
  };
}

/** The value for a key, which is made when it is first asked for. */
export function cached<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Value;
}
