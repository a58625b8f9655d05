// Sends the requests of one block, and compares each answer with what the lesson says.
import { setTimeout } from 'node:timers/promises';
import { HttpFileError } from '../../http-file/parse.ts';
import { prepare } from '../../http-file/run.ts';
import type { HttpRequest, HttpResponse } from '../../http-file/send.ts';
import { Variables } from '../../http-file/variables.ts';
import { Catalog, isWrite, rateLimitAdvice, Unavailable } from './catalog.ts';
import type { TryBlock, TryRequest } from './section.ts';
import { type Claim, holds, type Statement } from './statement.ts';
import type { Target } from './target.ts';

const RESEND_MS = 500;
const LOG_PAUSE_MS = 250;
const MOST_LOG_PAUSES = 8;
const NO_TOKEN = 'no-token-yet';
const TOKEN_ROLES = new Map([
  ['adminToken', 'admin'],
  ['editorToken', 'editor'],
]);

/** The claims of a statement, with their variables filled in, each with whether the answer bears it out. */
export type Comparison = { claim: Claim; isTrue: boolean }[];

export interface Answered {
  kind: 'answered';
  title: string;
  request: HttpRequest;
  response: HttpResponse;
  before: Comparison;
  after: Comparison;
  later?: Comparison;
  /** What the service printed, if the block asks for that or the service has failed. */
  log?: string;
  /** Sentences on what the lab did besides, or has noticed. */
  notes: string[];
}

export type TryEvent =
  | Answered
  | { kind: 'unanswered'; title: string; reason: string; log?: string }
  | { kind: 'left-behind'; titles: string[] };

export function isMet(comparison: Comparison | undefined): boolean {
  return comparison?.every(({ isTrue }) => isTrue) ?? false;
}

function variablesIn({ block, before, after, later }: TryRequest): Set<string> {
  const text = JSON.stringify([block.url, block.headers, block.body, before, after, later]);
  return new Set([...text.matchAll(/\{\{\s*(\w+)\s*\}\}/g)].map(([, name = '']) => name));
}

class BlockRun {
  readonly catalog: Catalog;
  private readonly supplied: TryBlock['file']['variables'];
  private readonly variables: Variables;
  /** A block that shows tokens sends exactly what it says. Any other may date from before the service wanted one. */
  private readonly namesTokens: boolean;

  constructor(
    private readonly block: TryBlock,
    private readonly target: Target,
  ) {
    this.catalog = new Catalog(target.origin);
    this.supplied = new Map(block.file.variables);
    this.variables = new Variables({ ...block.file, variables: this.supplied });
    this.namesTokens = block.requests.some((each) => [...variablesIn(each)].some((name) => TOKEN_ROLES.has(name)));
  }

  async attempt(asked: TryRequest): Promise<TryEvent> {
    try {
      return await this.answer(asked);
    } catch (error) {
      if (!(error instanceof Unavailable || error instanceof HttpFileError)) throw error;
      const reason =
        error instanceof HttpFileError ? `This request could not be sent: ${error.message}` : error.message;
      return { kind: 'unanswered', title: asked.title, reason, log: await this.readLog() };
    }
  }

  private async answer(asked: TryRequest): Promise<Answered> {
    const { title, block, before, after, later } = asked;
    if (asked.restartsFirst) await this.target.copy?.restart();
    const notes = await this.supplyVariables(asked);
    const written = prepare(block, this.variables);

    let { request, response } = await this.send(written);
    const isAnswered = () => isMet(this.compare(after, response, '').filter(({ claim }) => claim.about !== 'log'));
    for (let waitedMs = 0; waitedMs < (after.withinSeconds ?? 0) * 1000 && !isAnswered(); waitedMs += RESEND_MS) {
      await setTimeout(RESEND_MS);
      ({ request, response } = await this.send(written));
    }
    if (block.name) this.variables.remember(block.name, response);

    const isLogged = (text: string) =>
      isMet(this.compare(after, response, text).filter(({ claim }) => claim.about === 'log'));
    const log = this.block.showsLog || response.status >= 500 ? await this.readLog(isLogged) : undefined;
    const compare = (statement: Statement) => this.compare(statement, response, log ?? '');
    const compared = { before: compare(before), after: compare(after), later: later && compare(later) };

    if (request !== written) notes.push("Your service wants a token for this, so the lab has added an admin's.");
    const advice = !isMet(compared.after) && rateLimitAdvice(response);
    if (advice) notes.push(advice);
    return { kind: 'answered', title, request, response, ...compared, log, notes };
  }

  private async send(request: HttpRequest): ReturnType<Catalog['sendAsAdmin']> {
    return this.namesTokens
      ? { request, response: await this.catalog.send(request) }
      : this.catalog.sendAsAdmin(request);
  }

  /** Gives notes for the learner. */
  private async supplyVariables(asked: TryRequest): Promise<string[]> {
    const notes: string[] = [];
    const readsOnly = !this.block.requests.some(({ block }) => isWrite(block.method));
    const tokenFor = (role: string) =>
      this.catalog.token(role).catch((error) => {
        if (!(error instanceof Unavailable)) throw error;
        notes.push(`${error.message} So it sent "${NO_TOKEN}" in its place.`);
        return NO_TOKEN;
      });

    for (const name of variablesIn(asked)) {
      const role = TOKEN_ROLES.get(name);
      const supply = (text: string) => this.supplied.set(name, { text, line: asked.block.url.line });
      if (role) supply(await tokenFor(role));
      else if (name === 'courseId') supply(await this.catalog.courseId(readsOnly));
      else if (name === 'unique') supply(this.catalog.unique);
    }
    return notes;
  }

  private compare({ claims }: Statement, response: HttpResponse, log: string): Comparison {
    return claims
      .map((claim) =>
        'text' in claim ? { ...claim, text: this.variables.fill({ text: claim.text, line: 1 }) } : claim,
      )
      .map((claim) => ({ claim, isTrue: holds(claim, response, log) }));
  }

  /** A service writes its line about a request only after it has answered. */
  private async readLog(isComplete = (_log: string) => true): Promise<string | undefined> {
    const { copy } = this.target;
    if (!copy) return undefined;
    let log = '';
    for (let pauses = 0; pauses === 0 || (pauses < MOST_LOG_PAUSES && !isComplete(log)); pauses++) {
      await setTimeout(LOG_PAUSE_MS);
      log = `${log}\n${copy.takeOutput()}`.trim();
    }
    return log;
  }
}

/** Yields what became of each request. However it ends, it deletes the courses that the requests have made. */
export async function* runBlock(block: TryBlock, target: Target): AsyncGenerator<TryEvent> {
  const run = new BlockRun(block, target);
  let titles: string[];
  try {
    for (const request of block.requests) {
      // A log that is shown in full must have no gaps. Any other is only shown for the request that failed.
      if (!block.showsLog) target.copy?.takeOutput();
      yield await run.attempt(request);
    }
  } finally {
    titles = await run.catalog.tidyUp();
  }
  if (titles.length > 0 && !target.copy) yield { kind: 'left-behind', titles };
}
