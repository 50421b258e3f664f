/** Computes once for each piece of fitted state, so that scoring one row stays cheap. */
export function memoize<Key extends object, Value, Rest extends unknown[]>(
  compute: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const cache = new WeakMap<Key, Value>();
  return (key, ...rest) => {
    let value = cache.get(key);
    if (value === undefined) cache.set(key, value = compute(key, ...rest));
    return value;
  };
}
