import { type Code, linesWith, type Suspect } from './code.ts';

const DECLARATION = /^(export )?(?:(?:async )?function\*? (\w+)|const (\w+)(?:: \w+)? = (?:async )?\(.*=>)/;

/** A function that the learner has written or imported for this task, and that nothing uses. */
export function unusedFunction(code: Code): Suspect | undefined {
  const named = new Set(code.terms.flatMap((term) => term.match(/\w+/g) ?? []));
  for (const line of code.lines) {
    const [, exported, name = '', constant = name] = DECLARATION.exec(line.text) ?? [];
    if (!constant || !(line.isOwn || named.has(constant))) continue;
    const others = linesWith(code, constant).filter((each) => each !== line);
    if (others.some(({ isImport }) => !isImport)) continue;

    const imported = others.find(({ isOwn }) => isOwn);
    if (imported) return { sentence: `\`${constant}\` is imported here, and nothing uses it.`, place: imported };
    // The checks themselves use the exports that a task names.
    if (line.isOwn && !(exported && named.has(constant)))
      return { sentence: `\`${constant}\` is declared here, and nothing uses it.`, place: line };
  }
  return undefined;
}
