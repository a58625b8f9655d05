import { typecheck } from '../../scripts/engine/typecheck.ts';
import { codeFrame } from '../../scripts/files/code-frame.ts';
import { CheckFailure, lines } from './failure.ts';
import { labRoot, settings } from './settings.ts';

export async function expectNoTypeErrors(): Promise<void> {
  const [first, ...others] = await typecheck(labRoot, settings.workspace, ['src']);
  if (!first) return;

  // The compiler names every type on the way to a mismatch. The last line is the mismatch itself.
  const steps = first.message.split('\n').map((line) => line.trim());
  const isAboutResults = /DeclaredResult|Result</.test(first.message);
  throw new CheckFailure(
    lines(
      `The workspace has a type error${others.length > 0 ? `, and ${others.length} more` : ''}.`,
      isAboutResults && 'A handler returns a status or a body that its `responses` do not declare.',
      (isAboutResults ? steps.slice(-1) : steps.slice(0, 2)).join('\n').slice(0, 500),
      `\n${codeFrame(settings.workspace, first)}`,
    ),
  );
}
