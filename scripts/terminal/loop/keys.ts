export type KeyHelp = [key: string, does: string];

const MENU: KeyHelp[] = [
  ['i', 'instructions'],
  ['o', 'overview'],
  ['v', 'verdict'],
  ['e', 'explain'],
  ['h', 'hint'],
  ['d', 'diff'],
  ['r', 'rerun'],
  ['n', 'next'],
  ['s', 'skip'],
  ['l', 'list'],
  ['x', 'reset'],
  ['q', 'quit'],
];

/** In a class, there is one more key. */
export function menuFor(link: { hand?: number } | undefined): KeyHelp[] {
  return link ? MENU.toSpliced(-1, 0, ['a', link.hand === undefined ? 'ask for help' : 'lower hand']) : MENU;
}

export const YES_OR_NO: KeyHelp[] = [
  ['y', 'yes'],
  ['any other key', 'no'],
];

/** More lines than any page has. */
export const ALL_THE_WAY = 1e6;

/** How many lines a key moves by, if it is one that moves. */
export function distanceOf(key: string, pageRows: number): number | undefined {
  const distances: Record<string, number> = {
    up: -1,
    k: -1,
    down: 1,
    j: 1,
    pageup: -pageRows,
    b: -pageRows,
    pagedown: pageRows,
    space: pageRows,
    home: -ALL_THE_WAY,
    end: ALL_THE_WAY,
  };
  return distances[key];
}
