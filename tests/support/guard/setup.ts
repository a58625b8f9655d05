// Runs before every check file, under the lab and under plain Vitest alike.
import { setImmediate, setTimeout } from 'node:timers/promises';
import { afterAll, afterEach, beforeEach } from 'vitest';
import { evidence, lines } from '../failure.ts';
import { reseed } from '../random.ts';
import { settings } from '../settings.ts';
import { describeSuspect } from '../suspects/suspect.ts';
import { Lead } from '../trace/lead.ts';
import { clearJournal } from '../trace/record.ts';
import { findFault, reportOn } from '../trace/report.ts';
import { catchCrashes, FaultError, firstFault } from './faults.ts';
import { captureOutput, takeOutput } from './output.ts';
import { watchForTraces } from './process.ts';
import { reword } from './report.ts';
import { describeMissingSupplies } from './supplies.ts';
import { startWatchdog } from './watch.ts';

const vitestConsole = console;
captureOutput(settings.runByLab ? undefined : (text) => vitestConsole.log(text.trimEnd()));
catchCrashes();
startWatchdog();

const hasLeftTraces = watchForTraces();
const lead = new Lead();
let faultReported = false;
let hasFailed = false;

beforeEach(({ task, skip }) => {
  if (faultReported) skip('The code crashed in an earlier check.');
  if (hasFailed && settings.stopAtFailure) throw new Error('An earlier check has failed.');
  reseed(settings.seed, task.name);
  Object.assign(evidence, { exchange: undefined, cause: undefined });
  clearJournal();
});

afterEach(async ({ task }) => {
  if (faultReported || (hasFailed && settings.stopAtFailure)) return;
  // Node reports an unhandled rejection only once the current turn is over.
  await setImmediate();
  Object.assign(task.meta, { output: takeOutput(), hung: evidence.hung, fault: firstFault() });

  const { fault } = task.meta;
  const supplies =
    (fault || task.result?.state === 'fail') &&
    describeMissingSupplies(task.file.filepath, (fault ?? task.result?.errors?.[0])?.message ?? '');
  if (fault && task.result) {
    // The fault is the cause. Whatever the check made of its effects would only mislead.
    task.result.errors = [];
    faultReported = true;
    const suspect = !fault.module && describeSuspect(task.file.filepath, fault.message);
    fault.message = lines(supplies, fault.message, suspect && `\n${suspect}`);
    throw new FaultError(fault.message);
  }
  lead.notePassages();
  if (task.result?.state !== 'fail') return;
  hasFailed = true;

  const seen = findFault();
  Object.assign(evidence, seen);
  const report = reportOn(task.result.errors?.[0]?.message ?? '');
  const afterword = (message: string) => describeSuspect(task.file.filepath, message);
  const [ending] = (task.result.errors ?? []).map((error) =>
    reword(error, { lead: supplies, cause: seen?.cause, afterword, ...report }),
  );
  Object.assign(task.meta, report, ending && { cause: ending });
  lead.noteFailure(task.name, task.meta.alreadyTrue, evidence.exchange);
});

// biome-ignore lint/correctness/noEmptyPattern: Vitest reads a hook's needs from this pattern.
afterAll(async ({}, file) => {
  await setTimeout(1);
  file.meta.tidy = !evidence.hung && !hasLeftTraces();
  const fault = firstFault();
  if (!fault) file.meta.lead = lead.choose();
  if (fault && !faultReported) throw new FaultError(fault.message);
});
