// When one name is near enough to another that the learner may have meant it.
import { distance } from 'fastest-levenshtein';

/** The words of a name in any style: `courseService`, `course-service` and `course.service` have the same two. */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((word) => word.toLowerCase());
}

/** The same letters, apart from their case, punctuation and a slip of the finger. A short name allows no slip. */
export function isMisspelling(one: string, other: string): boolean {
  const [a = '', b = ''] = [one, other].map((name) => wordsOf(name).join(''));
  const shortest = Math.min(a.length, b.length);
  if (shortest < 3) return one.toLowerCase() === other.toLowerCase();
  const hasSameLetters = [...a].sort().join('') === [...b].sort().join('');
  const allowed = shortest >= 8 || hasSameLetters ? 2 : Number(Math.max(a.length, b.length) >= 4);
  return distance(a, b) <= allowed;
}

/** One word is added or left out, or one of three or more is another word. */
function differsByOneWord(one: string, other: string): boolean {
  const [a = [], b = []] = [one, other].map(wordsOf);
  const shared = a.filter((word) => b.some((each) => isMisspelling(word, each))).length;
  const longest = Math.max(a.length, b.length);
  return shared >= longest - 1 && shared >= Math.min(2, a.length, b.length) && shared > 0;
}

/** The item whose name is nearest to `wanted`, if any is near. */
export function nearest<Item extends { name: string }>(wanted: string, items: Item[]): Item | undefined {
  const sorted = items.toSorted((a, b) => distance(wanted, a.name) - distance(wanted, b.name));
  return (
    sorted.find(({ name }) => isMisspelling(wanted, name)) ?? sorted.find(({ name }) => differsByOneWord(wanted, name))
  );
}
