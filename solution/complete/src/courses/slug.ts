const MOST_CHARACTERS = 60;

/**
 * A title as a name for a URL: "Café APIs!" becomes "cafe-apis". Letters of other scripts stay as they are, and a title
 * with no letter or digit becomes "course". Different titles can give the same slug.
 */
export function slugOf(title: string): string {
  const unaccented = title
    .normalize('NFD')
    .replace(/(?<=\p{Script=Latin})\p{M}+/gu, '')
    .normalize();
  const words = unaccented.toLowerCase().match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu) ?? ['course'];
  return [...words.join('-')].slice(0, MOST_CHARACTERS).join('').replace(/-$/, '');
}
