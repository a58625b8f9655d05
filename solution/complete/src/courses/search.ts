import type { Course } from './model.ts';
import type { CourseQuery } from './query.ts';
import { compareTitles, searchKey, searchText } from './search-key.ts';

/** `all` is oldest first. Sorting is stable, so courses that tie stay in that order. */
export function searchCourses(all: Course[], { search, level, maxDuration, sort }: CourseQuery): Course[] {
  const found = all
    .filter((course) => search === undefined || searchText(course).includes(searchKey(search)))
    .filter((course) => level === undefined || level.includes(course.level))
    .filter((course) => maxDuration === undefined || course.durationMinutes <= maxDuration);

  if (sort.endsWith('title')) found.sort((a, b) => compareTitles(a.title, b.title));
  if (sort.endsWith('durationMinutes')) found.sort((a, b) => a.durationMinutes - b.durationMinutes);
  return sort.startsWith('-') ? found.reverse() : found;
}
