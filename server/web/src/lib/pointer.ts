// JSON Pointers (RFC 6901), with which the API names the place of a fault. The documents may be of any shape.
import { withItem } from "./lists";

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

export function member(parent: unknown, key: string): unknown {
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
    if (Array.isArray(parent) && /^\d+$/.test(key))
      return withItem<unknown>(parent, Number(key), child ?? null);
    const members = { ...(isContainer(parent) && !Array.isArray(parent) ? parent : {}), [key]: child };
    return Object.fromEntries(Object.entries(members).filter(([, kept]) => kept !== undefined));
  };
  return put(document, segments(pointer));
}

/** A copy in which each value that exists at any of the patterns is updated. A `*` stands for every element or member. */
export function withAll(
  document: unknown,
  patterns: readonly string[],
  update: (value: unknown) => unknown,
): unknown {
  const visit = (value: unknown, [key, ...rest]: string[]): unknown => {
    if (key === undefined) return update(value);
    if (Array.isArray(value)) return key === "*" ? value.map((element) => visit(element, rest)) : value;
    if (key === "*" && isContainer(value))
      return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, visit(part, rest)]));
    return isContainer(value) && member(value, key) != null
      ? { ...value, [key]: visit(value[key], rest) }
      : value;
  };
  return patterns.map(segments).reduce(visit, document);
}
