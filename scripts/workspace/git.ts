// Makes a workspace a git repository of its own.
import { spawnSync } from 'node:child_process';
import { appendFileSync, closeSync, existsSync, mkdirSync, openSync, readSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { readText } from '../files/text.ts';
import { hasCode, LabError } from '../system/errors.ts';
import { entryAt } from './apply.ts';

/** Secrets, data, and what is made anew on each machine. `node_modules` has no `/`, because it may be a link. */
const NEVER_COMMITTED = [
  '.env',
  '.env.*',
  '.lab',
  'node_modules',
  '/data',
  '/dist',
  ...['db', 'sqlite', 'sqlite3'].map((ending) => `*.${ending}`),
  ...['wal', 'shm', 'journal'].map((ending) => `*.*-${ending}`),
];

const STAND_INS = { 'user.name': 'Course Catalog learner', 'user.email': 'learner@example.invalid' };

export type GitOutcome =
  /** `unset` names the settings that the commit had to do without. `leftOut` is what git ignores. */
  | { kind: 'committed'; files: number; leftOut: string[]; unset: string[]; hasRemote: boolean }
  /** `exposed` is what the learner has put into git, and should not have. */
  | { kind: 'has-history'; exposed: string[]; hasRemote: boolean }
  | { kind: 'kept-above'; repository: string };

class Git {
  private readonly env: NodeJS.ProcessEnv;

  constructor(
    private readonly folder: string,
    env: NodeJS.ProcessEnv,
  ) {
    // A hook or an alias sets these, and they would send git to another repository.
    const elsewhere = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY)$/i;
    this.env = Object.fromEntries(Object.entries(env).filter(([name]) => !elsewhere.test(name)));
  }

  /** Gives nothing if git says no. */
  ask(...args: string[]): string | undefined {
    const { status, stdout } = this.start(args);
    return status === 0 ? stdout.trim() : undefined;
  }

  run(args: string[], input?: string): string {
    const { status, stdout, stderr, error } = this.start(args, input);
    if (status === 0) return stdout;
    const cause = (stderr || stdout || error?.message)?.trim();
    throw new LabError(
      `Git failed in ${this.folder}, and said:\n${cause}\nYour files are as they were. Mend that, and run this again.`,
    );
  }

  files(...flags: string[]): string[] {
    return this.run(['ls-files', '-z', ...flags])
      .split('\0')
      .filter(Boolean);
  }

  private start(args: string[], input?: string) {
    const result = spawnSync('git', args, {
      cwd: this.folder,
      env: this.env,
      input,
      encoding: 'utf8',
      maxBuffer: 2 ** 26,
    });
    if (!hasCode(result.error, 'ENOENT')) return result;
    throw new LabError(
      'Git is not installed, or is not on the PATH. Get it from https://git-scm.com, and run this again.',
    );
  }
}

/** A database can have any name, since that is a setting. */
function isDatabase(file: string): boolean {
  if (!entryAt(file)?.isFile()) return false;
  const [descriptor, start] = [openSync(file, 'r'), Buffer.alloc(16)];
  try {
    readSync(descriptor, start);
  } finally {
    closeSync(descriptor);
  }
  return start.toString('latin1') === 'SQLite format 3\0';
}

/** Git's own list of what to ignore keeps later commits clean too, whatever becomes of the learner's .gitignore. */
function exclude(git: Git, folder: string, patterns: string[]): void {
  const file = resolve(folder, git.run(['rev-parse', '--git-path', 'info/exclude']).trim());
  const present = existsSync(file) ? readText(file).split('\n') : [];
  const missing = patterns.filter((pattern) => !present.includes(pattern));
  if (missing.length === 0) return;
  mkdirSync(dirname(file), { recursive: true });
  appendFileSync(file, `\n# Added by Course Catalog Lab\n${missing.join('\n')}\n`);
}

export function keepInGit(folder: string, env: NodeJS.ProcessEnv): GitOutcome {
  const git = new Git(folder, env);
  const top = git.ask('rev-parse', '--show-toplevel');
  if (!top || realpathSync.native(top) !== folder) {
    // A repository inside another one would hide these files from the one that keeps them now.
    if (top && git.files().length > 0) return { kind: 'kept-above', repository: resolve(top) };
    git.run(['-c', `init.defaultBranch=${git.ask('config', 'init.defaultBranch') || 'main'}`, 'init']);
  }

  // Patterns on the command line outrank a .gitignore, even one that says `!.env`.
  const flagsFor = (patterns: string[]) => patterns.map((pattern) => `--exclude=${pattern}`);
  const candidates = git.files('--cached', '--others', '--exclude-standard', ...flagsFor(NEVER_COMMITTED));
  const databases = candidates.filter((path) => isDatabase(join(folder, path)));
  const named = databases.map((path) => `/${path.replace(/[\\*?[ ]/g, '\\$&')}`);
  const patterns = [
    ...NEVER_COMMITTED,
    ...named.flatMap((path) => ['', '-wal', '-shm', '-journal'].map((end) => path + end)),
  ];
  exclude(git, folder, patterns);

  const exposed = git.files('--cached', '--ignored', ...flagsFor(patterns));
  const hasRemote = Boolean(git.ask('remote'));
  if (git.ask('rev-list', '--max-count=1', '--all')) return { kind: 'has-history', exposed, hasRemote };

  // A hook or a signing key could ask a question or refuse, and this commit holds only what is there already.
  const unset = Object.entries(STAND_INS).filter(([setting]) => !git.ask('config', setting));
  const settings = [['core.hooksPath', join(folder, '.lab', 'no-hooks')], ['core.safecrlf', 'false'], ...unset];
  const run = (args: string[], paths?: string[]) =>
    git.run(
      [...settings.flatMap((setting) => ['-c', setting.join('=')]), ...args],
      paths?.map((path) => `${path}\0`).join(''),
    );

  const ignoring = ['--exclude-standard', ...flagsFor(patterns)];
  run(['update-index', '--force-remove', '-z', '--stdin'], exposed);
  run(['update-index', '--add', '--remove', '-z', '--stdin'], git.files('--cached', '--others', ...ignoring));
  run(['commit', '--no-gpg-sign', '--message', 'Keep my course catalog in git']);
  return {
    kind: 'committed',
    files: git.files().length,
    leftOut: git.files('--others', '--ignored', '--directory', ...ignoring),
    unset: unset.map(([setting]) => setting),
    hasRemote,
  };
}
