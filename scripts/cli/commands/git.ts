import { quote, shortPath } from '../../system/spelling.ts';
import { blocks, count, labelled, someOf, wrap } from '../../terminal/layout.ts';
import { plain } from '../../terminal/view.ts';
import { type GitOutcome, keepInGit } from '../../workspace/git.ts';
import { requireOwnWorkspace } from '../../workspace/travel.ts';
import type { Context } from '../context.ts';

const MOST_NAMED = 10;
const EXAMPLES: Record<string, string> = { 'user.name': '"Your Name"', 'user.email': 'you@example.com' };

function render(outcome: GitOutcome, { host, view }: Context): string {
  const place = view.path('.');
  const say = (text: string) => wrap(plain(text), view.width);
  if (outcome.kind === 'kept-above') {
    const repository = shortPath(host.shellFolder, outcome.repository);
    return say(
      `Your workspace is already part of the git repository in "${repository}". Commit and push your work there.`,
    );
  }

  const git = place === '.' ? 'git' : `git -C ${quote(place, view.platform)}`;
  const onward = blocks(
    say(
      outcome.hasRemote
        ? 'To keep your later work:'
        : 'To keep a copy elsewhere, make an empty repository on a site such as GitHub, and use its address for URL.',
    ),
    labelled(view, [
      ['Connect', outcome.hasRemote ? undefined : `${git} remote add origin URL`],
      ['Commit', `${git} add --all\n${' '.repeat(10)}${git} commit -m "Say what you did"`],
      ['Push', `${git} push -u origin HEAD`],
    ]),
  );
  if (outcome.kind === 'has-history') {
    const { exposed } = outcome;
    const warning = `Git tracks files that may hold secrets or data, or that belong to this machine: ${someOf(exposed, MOST_NAMED)}. Earlier commits keep them, but this leaves one out of later commits:`;
    return blocks(
      say('Your workspace is a git repository already, so the lab made no commit.'),
      exposed[0] && `${say(warning)}\n  ${git} rm --cached ${plain(quote(exposed[0], view.platform))}`,
      onward,
    );
  }

  const { files, leftOut, unset } = outcome;
  const settings = unset.map((setting) => `  git config --global ${setting} ${EXAMPLES[setting]}`);
  const stranger =
    'Git does not know who you are yet, so this commit has a stand-in as its author. Before your next one:';
  return blocks(
    say(
      `Your workspace is now a git repository of its own, with a first commit of ${count(files, 'file')}. That commit is not signed, and ran no hooks. Left out: ${someOf(leftOut, MOST_NAMED)}.`,
    ),
    unset.length > 0 && [say(stranger), ...settings].join('\n'),
    onward,
  );
}

export async function run(context: Context): Promise<number> {
  const workspace = await context.openWorkspace();
  requireOwnWorkspace(workspace);
  const outcome = workspace.locked(() => keepInGit(workspace.folder, context.host.env));
  context.print(render(outcome, context));
  return 0;
}
