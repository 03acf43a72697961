// JSON Pointers (RFC 6901), with which the API names the place of a fault. The documents may be of any shape.

export function segments(pointer: string): string[] {
  return pointer
    .split("/")
    .slice(1)
    .map((segment) => segment.replaceAll("~1", "/").replaceAll("~0", "~"));
}

export function childPointer(pointer: string, key: string): string {
  return `${pointer}/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`;
}

export function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function member(parent: unknown, key: string): unknown {
  return isContainer(parent) && Object.hasOwn(parent, key) ? parent[key] : undefined;
}

export function valueAt(document: unknown, pointer: string): unknown {
  return segments(pointer).reduce(member, document);
}

/** The array at a pointer, or an empty one if anything else is there. */
export function listAt(document: unknown, pointer: string): unknown[] {
  const value = valueAt(document, pointer);
  return Array.isArray(value) ? value : [];
}

/** A copy that shares all but the path to the value. `undefined` removes a member, and makes an element null. */
export function withValue(document: unknown, pointer: string, value: unknown): unknown {
  const put = (parent: unknown, [key, ...rest]: string[]): unknown => {
    if (key === undefined) return value;
    const child = put(member(parent, key), rest);
    if (Array.isArray(parent) && /^\d+$/.test(key)) {
      return parent.map((element: unknown, index) => (index === Number(key) ? (child ?? null) : element));
    }
    const members = { ...(isContainer(parent) && !Array.isArray(parent) ? parent : {}), [key]: child };
    return Object.fromEntries(Object.entries(members).filter(([, kept]) => kept !== undefined));
  };
  return put(document, segments(pointer));
}

/** A copy in which each value that exists at the pattern is updated. A `*` stands for every element of an array. */
export function withUpdates(
  document: unknown,
  pattern: string,
  update: (value: unknown) => unknown,
): unknown {
  const visit = (value: unknown, [key, ...rest]: string[]): unknown => {
    if (key === undefined) return update(value);
    if (Array.isArray(value)) return key === "*" ? value.map((element) => visit(element, rest)) : value;
    return isContainer(value) && member(value, key) != null
      ? { ...value, [key]: visit(value[key], rest) }
      : value;
  };
  return visit(document, segments(pattern));
}

export interface Difference {
  pointer: string;
  before: unknown;
  after: unknown;
}

/** The places at which two documents differ, one at a time, so that a caller can stop early. */
export function* differences(before: unknown, after: unknown, pointer = ""): Generator<Difference> {
  if (before === after) return;
  if (!isContainer(before) || !isContainer(after) || before.length !== after.length) {
    yield { pointer, before, after };
    return;
  }
  for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
    yield* differences(member(before, key), member(after, key), childPointer(pointer, key));
  }
}
