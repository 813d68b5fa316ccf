const isList = (value: object): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);

/** Whether two pieces of plain data hold the same. The order of keys does not count, nor does a key that is undefined. */
export function isAlike(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (isList(a) || isList(b)) {
    if (!isList(a) || !isList(b) || a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) if (!isAlike(a[i], b[i])) return false;
    return true;
  }
  const [first, second] = [a, b].map((part) => (part instanceof Map ? part : new Map(Object.entries(part))));
  return [...new Set([...first.keys(), ...second.keys()])].every((key) => isAlike(first.get(key), second.get(key)));
}
