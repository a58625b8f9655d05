/** Text as it is searched and sorted: in one letter case and without accents, so that "cafe" finds "Café". */
export function searchKey(text: string): string {
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toUpperCase();
}

/** All that a search looks at. */
export function searchText(course: { title: string; description: string }): string {
  return searchKey(`${course.title}\n${course.description}`);
}

/** Compares by bytes. Unlike `localeCompare`, that gives the same order on every machine, and in every database. */
export function compareTitles(a: string, b: string): number {
  return Buffer.compare(Buffer.from(searchKey(a)), Buffer.from(searchKey(b)));
}
