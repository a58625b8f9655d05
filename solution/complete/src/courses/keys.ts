import { searchKey, searchText } from './search-key.ts';
import { titleKey } from './title-key.ts';

/** Databases disagree about letter case and accents. So the service works these out, and the database only compares bytes. */
export function keysOf(course: { title: string; description: string }) {
  return { title_key: titleKey(course.title), sort_key: searchKey(course.title), search_text: searchText(course) };
}
