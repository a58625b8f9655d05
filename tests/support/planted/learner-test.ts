import { existsSync } from 'node:fs';
import { Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import type { TestError } from 'vitest';
import { createVitest, type TestRunResult, type TestSuite } from 'vitest/node';
import { stopIn } from '../../../scripts/engine/protocol.ts';
import { codeFrame } from '../../../scripts/files/code-frame.ts';
import { CheckFailure, isRecord, lines } from '../failure.ts';
import { raise } from '../guard/faults.ts';
import { linkForAnotherProcess } from '../load.ts';
import { inWorkspace, labRoot, settings } from '../settings.ts';
import { frameOf } from '../thrown.ts';
import { requireWorkingService } from '../working-service.ts';
import { CORRECT, LEARNER_TEST } from './names.ts';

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
        testTimeout: 3000,
        hookTimeout: 3000,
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

const ADVICE: [RegExp, string][] = [
  [
    /expected 40[13] |got 40[13] /,
    "Writes need an admin's token. Give `createApp` the options `jwt` and `environment: 'development'`, and fetch one from POST /dev/token.",
  ],
  [/ECONNREFUSED/, 'Pass the app itself to supertest, not a URL: `request(createApp(…))`.'],
  [
    /"url(Object)?" argument/,
    'The path of a request is undefined. In supertest, header names are in lower case: `headers.location`.',
  ],
  [/to deeply equal/, 'A response has more fields than a request. `toMatchObject` compares only those that you name.'],
  [/^expected /, 'If the expectation is right, look for a request with no `await`: supertest never sends that.'],
];

function describeError({ message, stack, stacks }: TestError): string {
  const text = stripVTControlCharacters(message).slice(0, 400);
  const prefix = inWorkspace('tests/');
  const frame = stacks?.find(({ file }) => file.startsWith(prefix));
  const place = frame && { ...frame, file: `tests/${frame.file.slice(prefix.length).replace(/\?.*/, '')}` };
  const advice = ADVICE.find(([pattern]) => pattern.test(text))?.[1];
  return lines(text, advice, place ? `\n${codeFrame(settings.workspace, place)}` : frameOf(stack));
}

/** An empty file gets a message of its own. */
function isRealError({ message }: TestError): boolean {
  return !message.startsWith('No test found');
}

function errorsIn(round: TestSuite): TestError[] {
  const suites = [round, ...round.children.allSuites()];
  const errors = [...round.children.allTests()].flatMap((test) => test.result().errors ?? []);
  return [...errors, ...suites.flatMap((suite) => suite.errors())].filter(isRealError);
}

/** The rounds in which the learner's test failed. It throws unless the test ran, and passed on the correct service. */
async function judge(): Promise<Set<string>> {
  await requireWorkingService();
  if (!existsSync(inWorkspace(LEARNER_TEST))) throw new CheckFailure(`There is no ${LEARNER_TEST}. Create it.`);
  const { refusal } = await linkForAnotherProcess(LEARNER_TEST);
  if (refusal) throw raise(refusal);

  const {
    testModules: [module],
    unhandledErrors: [stray],
  } = await runRounds();
  const rounds = module ? [...module.children.suites()] : [];
  const correct = rounds.find(({ name }) => name === CORRECT);
  const loadError = module?.errors().find(isRealError);
  if (loadError) throw raise(`${LEARNER_TEST} does not load: ${describeError(loadError)}`);
  if (!correct || stray) throw raise(`${LEARNER_TEST} crashed: ${isRecord(stray) ? stray.message : 'it did not run'}`);

  const { output, fault, thrown } = correct.meta();
  if (output) console.log(output);
  if (fault) throw raise(fault.message);

  const tests = [...correct.children.allTests()];
  const [error] = errorsIn(correct);
  if (error)
    throw new CheckFailure(
      `Your test fails on a correct service, so its failures prove nothing.\n${thrown ?? describeError(error)}`,
    );
  if (tests.length === 0)
    throw new CheckFailure(`${LEARNER_TEST} is empty: it has no test. Write one with \`test(…)\`.`);
  if (!tests.some((test) => test.result().state === 'passed')) {
    throw new CheckFailure(`Every test in ${LEARNER_TEST} is skipped or a todo. Write one with \`test(…)\` that runs.`);
  }
  return new Set(rounds.filter((round) => errorsIn(round).length > 0).map(({ name }) => name));
}

let judged: Promise<Set<string>> | undefined;

/** The names of the planted bugs that the learner's test catches. All rounds run once, for the first check that asks. */
export function caughtBugs(): Promise<Set<string>> {
  judged ??= judge();
  return judged;
}
