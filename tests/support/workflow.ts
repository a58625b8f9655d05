import { existsSync } from 'node:fs';
import { codeFrame } from '../../scripts/files/code-frame.ts';
import { HttpFileError } from '../../scripts/http-file/parse.ts';
import { readHttpFile, runHttpFile, type Sent } from '../../scripts/http-file/run.ts';
import type { Client, Response } from './client.ts';
import { CheckFailure, evidence, isRecord, lines } from './failure.ts';
import { inWorkspace, settings } from './settings.ts';
import { requireWorkingService } from './working-service.ts';

const FILE = 'CourseCatalog.http';

type Step = Sent<Response>;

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

    const astray = attempts.find((step) => step.response.status === 404 && !aimed.includes(step));
    const nearest = astray ?? aimed[0];
    const lead = `No request in ${FILE} ${goal}.`;
    if (!nearest || (status >= 400 && nearest.response.status < 300)) {
      throw new CheckFailure(this.broken ?? `${lead} Add a ${method} that is answered with ${status}.`);
    }
    const advice = nearest === astray ? describeWrongAim(nearest) : nearest.response.cause;
    throw this.failureAt(
      nearest,
      lines(
        `${lead} This ${nearest.request.method} got ${nearest.response.status}, not ${status}.`,
        advice ?? slipIn(nearest) ?? refusalIn(nearest),
      ),
    );
  }

  /** A 400 proves the validator only if the validator saw the course. */
  expectRefusalByValidator(steps: Step[]): void {
    const [first] = steps;
    const namesFields = ({ response: { body } }: Step) => isRecord(body) && isRecord(body.errors);
    if (!first || steps.some((step) => !slipIn(step) && step.request.body !== undefined && namesFields(step))) return;
    const advice =
      first.request.body === undefined
        ? 'It has no body. Send an invalid course.'
        : 'The validator never saw its body. Send a JSON object: a course that breaks a rule.';
    throw this.failureAt(first, lines('This request gets its 400 for the wrong reason.', slipIn(first) ?? advice));
  }

  private failureAt({ block, response }: Step, message: string): CheckFailure {
    evidence.exchange = response.exchange;
    return new CheckFailure(`${message}\n  ${FILE}:${block.url.line}`);
  }
}

function describeWrongAim({ request }: Step): string {
  if (request.url.split('/api/courses').length > 2)
    return 'Its path has /api/courses twice. `Location` is the whole path: put it straight after {{baseUrl}}.';
  return 'It is not aimed at the course that the file created. Ids change on every run, so chain from the request that you named: {{NAME.response.body.$.id}}.';
}

function refusalIn({ response: { status, body } }: Step): string | undefined {
  if (status === 401 || status === 403)
    return "It needs an admin's token. Fetch one from POST /dev/token first, and send it as `Authorization: Bearer …`.";
  const fields = isRecord(body) && isRecord(body.errors) ? Object.keys(body.errors) : [];
  return fields.length > 0
    ? `The validator refused these fields: ${fields.join(', ')}. Send a whole, valid course.`
    : undefined;
}

function slipIn({ request: { body, headers } }: Step): string | undefined {
  if (body === undefined) return undefined;
  if (!headers['content-type']?.toLowerCase().includes('json'))
    return 'Without the header `Content-Type: application/json`, the service does not read the body.';
  try {
    JSON.parse(String(body));
    return undefined;
  } catch {
    return 'Its body is not valid JSON. Look for a trailing comma, or quotes that are not straight and double.';
  }
}
