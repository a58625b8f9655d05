import type { Step, Task } from '../course/course.ts';
import { blocks, spread } from './layout.ts';
import { renderMarkdown } from './markdown.ts';
import type { View } from './view.ts';

/** A terminal cannot fold an answer away, so the answers move to the end, out of sight of their questions. */
function withAnswersLast(text: string): string {
  const answers: string[] = [];
  const questions = text.replace(
    /<details>\s*<summary>(.*?)<\/summary>(.*?)<\/details>/gs,
    (_all, question, answer) => {
      answers.push(`${answers.length + 1}. ${answer.trim()}`);
      return `${answers.length}. ${question.replace(/<\/?code>/g, '`')}`;
    },
  );
  return blocks(questions, answers.length > 0 && '## Answers', ...answers);
}

export function renderStep(step: Step, view: View): string {
  return blocks(
    view.paint.bold(`Step ${step.number}  ${step.title}`),
    renderMarkdown(withAnswersLast(step.text), view),
  );
}

export function renderTask(task: Task, view: View): string {
  const { paint } = view;
  const heading = spread(
    paint.bold(`Task ${task.id}  ${task.title}`),
    paint.dim(`about ${task.minutes} min`),
    view.width,
  );
  const files = task.files.map((file, index) => `${paint.dim(index === 0 ? 'Edit' : '    ')}  ${view.toEdit(file)}`);
  return blocks([heading, ...files].join('\n'), renderMarkdown(task.instructions, view));
}

/** Hints are numbered from 1. */
export function renderHint(task: Task, number: number, view: View): string {
  const heading = view.paint.bold(`Hint ${number} of ${task.hints.length} for task ${task.id}`);
  return blocks(heading, renderMarkdown(task.hints[number - 1] ?? '', view));
}
