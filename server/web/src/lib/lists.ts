// Changed copies of lists. The tests run these sources under Node 18, which has no `toSpliced` or `with`.

export function withoutItem<T>(list: readonly T[], position: number): T[] {
  return list.filter((_, other) => other !== position);
}

export function withItem<T>(list: readonly T[], position: number, item: T): T[] {
  return list.map((present, other) => (other === position ? item : present));
}
