import { createHash } from 'node:crypto';

/** The `size` items that this seed chooses. An item's chance depends on its name alone, and not on its place. */
export function draw<Item>(items: Item[], size: number, seed: number, nameOf: (item: Item) => string): Item[] {
  return items
    .map((item) => ({
      item,
      lot: createHash('sha256')
        .update(`${seed} ${nameOf(item)}`)
        .digest('hex'),
    }))
    .sort((a, b) => (a.lot < b.lot ? -1 : 1))
    .slice(0, size)
    .map(({ item }) => item);
}
