let state = 0;

/** Each check gets a sequence of its own, so it sees the same data whether it runs alone or after others. */
export function reseed(seed: number, checkName: string): void {
  state = seed >>> 0;
  for (const character of checkName) state = Math.imul(state ^ character.charCodeAt(0), 0x01000193) >>> 0;
}

/** A whole number from `least` to `most`. The high bits of a linear congruential generator are random enough here. */
export function between(least: number, most: number): number {
  state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
  return least + Math.floor((state / 2 ** 32) * (most - least + 1));
}

export function oneOf<Item>(items: readonly [Item, ...Item[]]): Item {
  return items[between(0, items.length - 1)] ?? items[0];
}

export function hex(length: number): string {
  return Array.from({ length }, () => between(0, 15).toString(16)).join('');
}
