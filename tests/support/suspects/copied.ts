import { type Code, ownLines, type Suspect, stringsIn } from './code.ts';

/** A text from the task's example that is still in the learner's code, and has a word which belongs to the example alone. */
export function leftFromExample(code: Code): Suspect | undefined {
  const [lesson = '', ...rest] = code.instructions.split(/^## Your task/m);
  const example = (lesson.match(/^```[\s\S]*?^```/gm) ?? []).join('\n');
  const copied = new Set(example.split('\n').flatMap(stringsIn));
  // The example is about another resource, whose name it uses over and over.
  const elsewhere = [...rest, ...code.lines.flatMap(({ isOwn, text }) => (isOwn ? [] : text))].join('\n').toLowerCase();
  const isForeign = (word: string) => !elsewhere.includes(word) && lesson.toLowerCase().split(word).length > 3;

  for (const line of ownLines(code)) {
    const text = stringsIn(line.text).find(
      (each) =>
        copied.has(each) &&
        (each.toLowerCase().match(/[a-z]{4,}/g) ?? []).some((word) => isForeign(word.replace(/s$/, ''))),
    );
    if (text)
      return { sentence: `'${text}' comes from the task's example, which is about something else.`, place: line };
  }
  return undefined;
}
