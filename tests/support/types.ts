import { findTypeErrors } from '../../scripts/engine/type-errors/report.ts';
import { codeFrame } from '../../scripts/files/code-frame.ts';
import { CheckFailure, lines } from './failure.ts';
import { labRoot, settings } from './settings.ts';

export async function expectNoTypeErrors(): Promise<void> {
  const [first, ...others] = await findTypeErrors(labRoot, settings.workspace, ['src']);
  if (!first) return;

  throw new CheckFailure(
    lines(
      `The workspace has a type error${others.length > 0 ? ', and others after it' : ''}.`,
      first.message,
      `\n${codeFrame(settings.workspace, first)}`,
    ),
  );
}
