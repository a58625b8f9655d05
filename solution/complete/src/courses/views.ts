import escapeHtml from 'escape-html';
import type { Course } from './model.ts';

const factsOf = ({ level, durationMinutes }: Course) => `${level}, ${durationMinutes} minutes`;

export function toHtml(course: Course): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>${escapeHtml(course.title)}</title>
<h1>${escapeHtml(course.title)}</h1>
<p>${escapeHtml(factsOf(course))}</p>
<p>${escapeHtml(course.description)}</p>
</html>
`;
}

export function toText(course: Course): string {
  return `${course.title}\n${factsOf(course)}\n\n${course.description}\n`;
}
