import { existsSync } from 'node:fs';
import { Writable } from 'node:stream';
import type { TestError } from 'vitest';
import { createVitest, type TestRunResult, type TestSuite } from 'vitest/node';
import { stopIn } from '../../../scripts/engine/protocol.ts';
import { CheckFailure, isRecord } from '../failure.ts';
import { raise } from '../guard/faults.ts';
import { linkForAnotherProcess } from '../load.ts';
import { inWorkspace, labRoot, settings } from '../settings.ts';
import { requireWorkingService } from '../working-service.ts';
import { CORRECT, LEARNER_TEST, TEST_LIMIT_S } from './names.ts';
import type { Notes } from './notes.ts';

/** Runs rounds.ts in a Vitest of its own, since the learner's tests are meant to fail in most rounds. */
async function runRounds(): Promise<TestRunResult> {
  let printed = '';
  const sink = () =>
    new Writable({
      write(chunk, _encoding, done) {
        printed = (printed + chunk).slice(-16_000);
        done();
      },
    });
  const include = ['tests/support/planted/rounds.ts'];
  const provide = { lab: { ...settings, runByLab: true } };
  const vitest = await createVitest(
    'test',
    { root: labRoot, config: false, watch: false, reporters: [{}], cache: false, allowOnly: true },
    {
      test: {
        include,
        exclude: [],
        provide,
        chaiConfig: { truncateThreshold: 200 },
        testTimeout: TEST_LIMIT_S * 1000,
        hookTimeout: TEST_LIMIT_S * 1000,
      },
      logLevel: 'silent',
      envDir: false,
      css: { postcss: {} },
    },
    { stdout: sink(), stderr: sink() },
  );
  try {
    const result = await vitest.start();
    const stop = stopIn(printed);
    if (stop) throw raise(stop.message);
    return result;
  } finally {
    await vitest.close();
  }
}

/** The code that words a failure is loaded only when there is one. */
const wording = () => import('./wording.ts');

/** An empty file gets a message of its own. */
function isRealError({ message }: TestError): boolean {
  return !message.startsWith('No test found');
}

function errorsIn(round: TestSuite): TestError[] {
  const suites = [round, ...round.children.allSuites()];
  const errors = [...round.children.allTests()].flatMap((test) => test.result().errors ?? []);
  return [...errors, ...suites.flatMap((suite) => suite.errors())].filter(isRealError);
}

interface Verdict {
  /** The rounds in which the learner's test failed. */
  caught: Set<string>;
  notes: Notes;
}

/** It throws unless the test ran, and passed on the correct service. */
async function judge(): Promise<Verdict> {
  await requireWorkingService();
  if (!existsSync(inWorkspace(LEARNER_TEST))) throw new CheckFailure((await wording()).describeMissingFile());
  const { refusal } = await linkForAnotherProcess(LEARNER_TEST);
  if (refusal) throw raise(refusal);

  const {
    testModules: [module],
    unhandledErrors: [stray],
  } = await runRounds();
  const rounds = module ? [...module.children.suites()] : [];
  const correct = rounds.find(({ name }) => name === CORRECT);
  const loadError = module?.errors().find(isRealError);
  if (loadError?.name === 'BrokenCode') throw raise(loadError.message);
  if (loadError) throw raise((await wording()).describeLoadError(loadError));
  if (!correct || stray) throw raise(`${LEARNER_TEST} crashed: ${isRecord(stray) ? stray.message : 'it did not run'}`);

  const { output, fault, notes = { requests: [], passed: 0 } } = correct.meta();
  if (output) console.log(output);
  if (fault) throw raise((await wording()).describeCrash(fault.message, notes));

  const tests = [...correct.children.allTests()];
  const [error] = errorsIn(correct);
  if (error)
    throw new CheckFailure(
      `Your test fails on a correct service, so its failures prove nothing.\n${(await wording()).describeFailure(error, notes)}`,
    );
  if (!tests.some((test) => test.result().state === 'passed'))
    throw new CheckFailure((await wording()).describeNoTest(tests.length > 0));
  return { caught: new Set(rounds.filter((round) => errorsIn(round).length > 0).map(({ name }) => name)), notes };
}

let judged: Promise<Verdict> | undefined;

/** All rounds run once, for the first check that asks. */
function verdict(): Promise<Verdict> {
  judged ??= judge();
  return judged;
}

/** The names of the planted bugs that the learner's test catches. */
export async function caughtBugs(): Promise<Set<string>> {
  return (await verdict()).caught;
}

export async function expectToCatchSomeBug(): Promise<void> {
  const { caught, notes } = await verdict();
  if (caught.size === 0) throw new CheckFailure((await wording()).describeBlindTest(notes));
}

export async function expectToCatch(bug: string): Promise<void> {
  const { caught, notes } = await verdict();
  if (!caught.has(bug)) throw new CheckFailure((await wording()).describeMissedBug(bug, notes));
}
