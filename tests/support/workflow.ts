import { existsSync } from 'node:fs';
import { HttpFileError } from '../../scripts/http-file/parse.ts';
import { readHttpFile, runHttpFile } from '../../scripts/http-file/run.ts';
import type { Client } from './client.ts';
import { CheckFailure, evidence, isRecord, lines } from './failure.ts';
import { inWorkspace } from './settings.ts';
import { FILE, type Slip, type Step, shown, whyUnreadable } from './slips/http-file.ts';
import { commentedOut, type Goal, nearestAttempt, summaryOf } from './slips/http-goals.ts';
import { requireWorkingService } from './working-service.ts';

/** The code that looks for near misses is loaded only when something is missing. */
const nearMisses = () => import('./slips/http-names.ts');

/** The learner's .http file after it has run. */
export class Workflow {
  private constructor(
    private readonly steps: Step[],
    /** Why the file did not run to its end. */
    private readonly broken: string | undefined,
    /** Where the requests may be, if this file has no POST. */
    private readonly elsewhere?: string,
  ) {}

  static async run(api: Client): Promise<Workflow> {
    await requireWorkingService();
    if (!existsSync(inWorkspace(FILE))) throw new CheckFailure((await nearMisses()).describeMissingFile());

    const steps: Step[] = [];
    try {
      for await (const step of runHttpFile(readHttpFile(inWorkspace(FILE)), (request) => api.send(request)))
        steps.push(step);
      const hasPost = steps.some(({ request }) => request.method === 'POST');
      return new Workflow(steps, undefined, hasPost ? undefined : (await nearMisses()).otherHttpFile());
    } catch (error) {
      if (!(error instanceof HttpFileError)) throw error;
      return new Workflow(steps, shown((await nearMisses()).whyBroken(error, steps)));
    } finally {
      evidence.exchange = undefined;
    }
  }

  expectToRunThrough(): void {
    if (this.broken) throw new CheckFailure(this.broken);
  }

  /** The path of each course that the file created. */
  createdPaths(): string[] {
    const created = this.expect({ method: 'POST', status: 201, goal: 'creates a course' });
    return created.map(({ response: { body } }) => `/api/courses/${isRecord(body) ? body.id : ''}`);
  }

  /** The requests that reach a goal. If there are none, the failure shows the nearest attempt. */
  expect(wanted: Goal): Step[] {
    const { method, status, goal, paths } = wanted;
    const aimed = this.steps.filter(
      ({ request }) =>
        method.split(' or ').includes(request.method) &&
        /course/i.test(request.url) &&
        (!paths || paths.includes(request.url.replace(/\/?(\?.*)?$/, ''))),
    );
    const hits = aimed.filter(({ response }) => response.status === status);
    if (hits.length > 0) return hits;

    const lead = `No request in ${FILE} ${goal}.`;
    const nearest = nearestAttempt(wanted, aimed, this.steps);
    // A request that was answered as it should be is no attempt if the file broke off before its end.
    if (nearest && (!this.broken || nearest.step.response.status >= 400)) throw failureAt(nearest.step, lead, nearest);
    const need = `${lead} That takes a ${method} that is answered with ${status}.`;
    throw new CheckFailure(this.broken ?? lines(need, commentedOut(method) ?? this.elsewhere ?? summaryOf(this.steps)));
  }

  /** A 400 proves the validator only if the validator saw the course. */
  expectRefusalByValidator(steps: Step[]): void {
    const [first] = steps;
    const namesFields = ({ response: { body } }: Step) => isRecord(body) && isRecord(body.errors);
    if (!first || steps.some((step) => !whyUnreadable(step) && step.request.body !== undefined && namesFields(step)))
      return;
    const advice =
      first.request.body === undefined
        ? 'It has no body. Send an invalid course.'
        : 'The validator never saw its body. Send a JSON object: a course that breaks a rule.';
    const slip = whyUnreadable(first) ?? { text: advice, line: first.block.url.line };
    throw failureAt(first, 'This request gets its 400 for the wrong reason.', slip);
  }
}

function failureAt({ response }: Step, lead: string, slip: Slip): CheckFailure {
  // The service is known to work, so its inside would only distract, unless it broke. A copy has no path through it.
  evidence.exchange = response.status >= 500 ? response.exchange : { ...response.exchange };
  return new CheckFailure(`${lead} ${shown(slip)}`);
}
