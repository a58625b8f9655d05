// Set-ups that run `grade` on services that schools already have.

import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Zippable, zipSync } from 'fflate';
import { stringify } from 'yaml';
import { discard } from '../launch/disk.cjs';
import { LabError } from '../system/errors.ts';
import { runToEnd } from '../system/processes.ts';

export interface Assignment {
  /** Already checked, so that they are safe in a script. */
  steps: number[];
  seed: number;
}

const INSTALL = 'npm install --prefix . --ignore-scripts --no-audit --no-fund';

const flagsOf = ({ steps, seed }: Assignment) => `--steps ${steps.join(',')} --seed ${seed}`;

const SETUP = `#!/usr/bin/env bash
# Gradescope runs this once, as it builds its image.
set -euo pipefail
cd "$(dirname "$0")"
export PATH="$PWD/runtime/node_modules/.bin:$PATH"

# The image has no Node, and that of its apt is too old for the lab. It is good enough to fetch a newer one.
if ! command -v npm >/dev/null; then
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends npm
fi
mkdir -p runtime
echo '{ "private": true, "allowScripts": { "node": true } }' > runtime/package.json
(cd runtime && npm install --no-audit --no-fund node@22 npm@10)
hash -r

${INSTALL} ./lab.tgz
node node_modules/course-catalog-lab/lab check 1.1 --solution
`;

const runScript = (assignment: Assignment) => `#!/usr/bin/env bash
# Gradescope runs this for each submission, from /autograder.
set -euo pipefail
cd "$(dirname "$0")"
export PATH="$PWD/source/runtime/node_modules/.bin:$PATH"

node source/node_modules/course-catalog-lab/lab grade submission ${flagsOf(assignment)} \\
  --out "$(mktemp -d)" --gradescope results/results.json
`;

async function packLab(root: string): Promise<Buffer> {
  const folder = mkdtempSync(join(tmpdir(), 'course-catalog-pack-'));
  try {
    // npm can be started on Windows only through a shell, so the path goes by a variable.
    const env = { ...process.env, npm_config_pack_destination: folder };
    const { code, output } = await runToEnd('npm pack --ignore-scripts --loglevel=error', [], {
      cwd: root,
      env,
      shell: true,
    });
    const [tarball] = readdirSync(folder);
    if (code !== 0 || !tarball) throw new LabError(`The bundle holds the lab, and npm pack failed:\n${output.trim()}`);
    return readFileSync(join(folder, tarball));
  } finally {
    discard(folder);
  }
}

/** The ZIP to upload. It holds this very lab, with any checks that the instructor has changed. */
export async function gradescopeBundle(root: string, assignment: Assignment): Promise<Uint8Array> {
  const executable = { os: 3, attrs: 0o100755 * 2 ** 16 };
  const files: Zippable = {
    'setup.sh': [Buffer.from(SETUP), executable],
    run_autograder: [Buffer.from(runScript(assignment)), executable],
    'lab.tgz': [await packLab(root), { level: 0 }],
  };
  return zipSync(files);
}

/** `lab` is anything that npm can install. It goes by a variable, so that the shell takes it as one word. */
export function githubWorkflow(lab: string, assignment: Assignment): string {
  const steps = [
    { uses: 'actions/checkout@v4', with: { 'persist-credentials': false } },
    { uses: 'actions/setup-node@v4', with: { 'node-version': 22 } },
    {
      name: 'Install the lab',
      env: { LAB: lab },
      run: `mkdir "$RUNNER_TEMP/lab"\ncd "$RUNNER_TEMP/lab"\n${INSTALL} -- "$LAB"\n`,
    },
    {
      name: 'Grade',
      run: `node "$RUNNER_TEMP/lab/node_modules/course-catalog-lab/lab" grade . ${flagsOf(assignment)} \\\n  --out "$RUNNER_TEMP/grades" --summary "$GITHUB_STEP_SUMMARY"\n`,
    },
  ];
  const workflow = {
    name: 'Grade',
    on: ['push', 'workflow_dispatch'],
    permissions: { contents: 'read' },
    jobs: { grade: { 'runs-on': 'ubuntu-latest', 'timeout-minutes': 30, steps } },
  };
  return stringify(workflow, { lineWidth: 0 });
}
