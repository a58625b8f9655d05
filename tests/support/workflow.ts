import { existsSync } from 'node:fs';
import { codeFrame } from '../../scripts/files/code-frame.ts';
import { HttpFileError } from '../../scripts/http-file/parse.ts';
import { readHttpFile, runHttpFile } from '../../scripts/http-file/run.ts';
import type { Client } from './client.ts';
import { CheckFailure, evidence, isRecord, lines } from './failure.ts';
import { inWorkspace, settings } from './settings.ts';
import { type Step, whyGone, whyMissed, whyRefused, whyUnreadable } from './slips/http-file.ts';
import { requireWorkingService } from './working-service.ts';

const FILE = 'CourseCatalog.http';

/** The learner's .http file after it has run. */
export class Workflow {
  private constructor(
    private readonly steps: Step[],
    /** Why the file did not run to its end. */
    private readonly broken: string | undefined,
  ) {}

  static async run(api: Client): Promise<Workflow> {
    await requireWorkingService();
    if (!existsSync(inWorkspace(FILE))) throw new CheckFailure(`There is no ${FILE} in the workspace. Create it.`);

    const steps: Step[] = [];
    try {
      for await (const step of runHttpFile(readHttpFile(inWorkspace(FILE)), (request) => api.send(request)))
        steps.push(step);
      return new Workflow(steps, undefined);
    } catch (error) {
      if (!(error instanceof HttpFileError)) throw error;
      return new Workflow(
        steps,
        `${error.message}\n\n${codeFrame(settings.workspace, { file: FILE, line: error.line })}`,
      );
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
  expect({ method, status, goal, paths }: { method: string; status: number; goal: string; paths?: string[] }): Step[] {
    const attempts = this.steps.filter(
      ({ request }) => method.split(' or ').includes(request.method) && /course/i.test(request.url),
    );
    const aimed = attempts.filter(({ request }) => !paths || paths.includes(request.url.replace(/\/?(\?.*)?$/, '')));
    const hits = aimed.filter(({ response }) => response.status === status);
    if (hits.length > 0) return hits;

    const lead = `No request in ${FILE} ${goal}.`;
    const strays = attempts.filter((step) => !aimed.includes(step) && step.response.status >= 400);
    const refused = aimed.find(({ response }) => response.status >= 400);
    // A read that finds the course gone may be the one that is meant to show the 404.
    const nearest = refused && !(method === 'GET' && whyGone(refused, this.steps)) ? refused : (strays[0] ?? refused);
    if (!nearest)
      throw new CheckFailure(
        this.broken ?? lines(`${lead} That takes a ${method} that is answered with ${status}.`, this.summary()),
      );

    const { request, response } = nearest;
    throw this.failureAt(
      nearest,
      lines(
        `${lead} This ${request.method} got ${response.status}, not ${status}.`,
        this.whyFailed(nearest, aimed, paths),
      ),
    );
  }

  private whyFailed(step: Step, aimed: Step[], paths: string[] | undefined): string | undefined {
    const { request, response } = step;
    if (paths && !aimed.includes(step)) return whyMissed(step, paths);
    if (response.status >= 500) return response.cause;
    if (response.status !== 404 && response.status !== 405) return whyUnreadable(step) ?? whyRefused(step);
    // The service is known to work, so it is the request's path that is wrong, and not a route.
    return request.method === 'POST'
      ? `It goes to ${request.url}, and a course is created at /api/courses.`
      : whyGone(step, this.steps);
  }

  /** The file's requests with their answers, from which a learner can see what is missing or out of order. */
  private summary(): string {
    const rows = this.steps.map(
      ({ block, request, response }) =>
        `  line ${block.url.line}: ${request.method} ${request.url.slice(0, 70)} got ${response.status}`,
    );
    return rows.length === 0
      ? 'The file has no requests.'
      : lines(
          'The file sends, in this order:',
          ...rows.slice(0, 10),
          rows.length > 10 && `  and ${rows.length - 10} more`,
        );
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
    throw this.failureAt(
      first,
      lines('This request gets its 400 for the wrong reason.', whyUnreadable(first) ?? advice),
    );
  }

  private failureAt({ block, response }: Step, message: string): CheckFailure {
    evidence.exchange = response.exchange;
    return new CheckFailure(`${message}\n  ${FILE}:${block.url.line}`);
  }
}
