/**
 * Wraps a class so that it also works without `new`, as Python's classes do. The wrapper shares
 * the class's prototype, so `instanceof` and `extends` work on it.
 */
export function callable<Wrapper>(name: string, Class: new (...args: never[]) => object): Wrapper {
  function wrapper(...args: never[]): object {
    const target: unknown = new.target;
    if (target === undefined || target === wrapper) return new Class(...args);
    return Reflect.construct(Class, args, target as typeof Class);
  }
  wrapper.prototype = Class.prototype as object;
  Object.defineProperty(wrapper, 'name', { value: name });
  Object.defineProperty(Class.prototype, 'constructor', { value: wrapper });
  return wrapper as Wrapper;
}
