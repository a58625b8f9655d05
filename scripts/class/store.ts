// What the board knows. It is on the disk before any learner is told that it has arrived.

import { createHash, randomBytes, randomInt } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import * as z from 'zod/mini';
import { writeJson } from '../files/write.ts';
import { discard } from '../launch/disk.cjs';
import { isRunning } from '../launch/lock.cjs';
import { LabError } from '../system/errors.ts';
import { isListening } from '../system/ports.ts';
import { isEmpty } from '../workspace/locate.ts';
import { FORMAT, readStored } from '../workspace/stored.ts';
import { type Report, standingsSchema } from './protocol.ts';

export const MOST_LEARNERS = 1000;

/** Reports that arrive within this time share one write. */
const GATHER_MS = 100;

const learnerSchema = z.object({
  id: z.int(),
  /** No two learners have the same one. */
  name: z.string(),
  tokenHash: z.string(),
  heardAt: z.number(),
  hasLeft: z.optional(z.boolean()),
  /** Missing until the first report. */
  current: z.optional(z.nullable(z.string())),
  failing: z.optional(z.object({ check: z.string(), since: z.number(), isUntouched: z.optional(z.boolean()) })),
  hand: z.optional(z.object({ id: z.int(), since: z.number(), isAnswered: z.boolean() })),
  tasks: standingsSchema,
  order: z.optional(z.object({ sender: z.string(), count: z.int() })),
});

const classSchema = z.object({
  version: z.literal(FORMAT),
  /** Lets a learner join. */
  code: z.string(),
  /** Shows names. The projector has a key of its own, since the room can read its address. */
  secret: z.string(),
  projectorKey: z.string(),
  port: z.optional(z.int()),
  learners: z.array(learnerSchema),
});

export type Learner = z.infer<typeof learnerSchema>;

export const hashOf = (text: string) => createHash('sha256').update(text).digest('hex');
const aSecret = () => randomBytes(16).toString('hex');

/** It gets copied from a projector, so it has no characters that look alike. */
const aCode = () => Array.from({ length: 10 }, () => 'abcdefghjkmnpqrstuvwxyz23456789'.charAt(randomInt(31))).join('');

export class ClassStore {
  afterSave = (): void => {};
  private saving: Promise<void> | undefined;

  private constructor(
    private readonly file: string,
    readonly data: z.infer<typeof classSchema>,
  ) {}

  /** Goes on with the class in this folder, or begins one. */
  static open(folder: string): ClassStore {
    const file = join(folder, 'class.json');
    const stored = readStored(file, classSchema);
    if (stored === 'damaged')
      throw new LabError(
        `${file} is damaged, and has been left as it is. To begin a new class, give --data another folder.`,
      );
    if (stored === 'missing' && !isEmpty(folder))
      throw new LabError(`${folder} is neither empty nor a class. Give --data another folder.`);
    if (stored !== 'missing') return new ClassStore(file, stored);

    mkdirSync(folder, { recursive: true });
    // It holds names and secrets.
    chmodSync(folder, 0o700);
    const store = new ClassStore(file, {
      version: FORMAT,
      code: aCode(),
      secret: aSecret(),
      projectorKey: aSecret(),
      learners: [],
    });
    writeJson(file, store.data);
    return store;
  }

  /** Two boards on one folder would overwrite each other's learners. */
  async claim(port: number): Promise<void> {
    const file = `${this.file}.pid`;
    const pid = existsSync(file) ? Number(readFileSync(file, 'utf8')) : 0;
    if (pid && isRunning(pid) && this.data.port && (await isListening(this.data.port))) {
      throw new LabError(
        `This class is running already, on port ${this.data.port}. For a second class, give --data another folder.`,
      );
    }
    writeFileSync(file, String(process.pid));
    process.once('exit', () => discard(file));
    this.data.port = port;
    await this.save();
  }

  find(token: string): Learner | undefined {
    const hash = hashOf(token);
    return this.data.learners.find(({ tokenHash }) => tokenHash === hash);
  }

  /** Someone who joins again, with the token that they had, stays one learner. Undefined if the class is full. */
  join(wanted: string, oldToken: string): { token: string; name: string } | undefined {
    const { learners } = this.data;
    const known = this.find(oldToken);
    if (!known && learners.length >= MOST_LEARNERS) return undefined;

    const taken = new Set(learners.filter((other) => other !== known).map(({ name }) => name.toLowerCase()));
    let name = wanted;
    for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${wanted} (${number})`;

    const token = known ? oldToken : aSecret();
    if (known) Object.assign(known, { name, heardAt: Date.now(), hasLeft: undefined });
    else learners.push({ id: learners.length + 1, name, tokenHash: hashOf(token), heardAt: Date.now(), tasks: {} });
    return { token, name };
  }

  record(learner: Learner, { sender, count, current, failing, hand, tasks }: Report): void {
    if (learner.order?.sender === sender && learner.order.count >= count) return;
    const now = Date.now();
    const isSameHand = hand && hand.id === learner.hand?.id;
    Object.assign(learner, {
      order: { sender, count },
      heardAt: now,
      current,
      tasks,
      failing: failing && { check: failing.check, since: now - failing.forMs, isUntouched: failing.isUntouched },
      hand: isSameHand ? learner.hand : hand && { id: hand.id, since: now - hand.forMs, isAnswered: false },
    });
  }

  /** Resolves once all changes so far are on the disk. */
  save(): Promise<void> {
    this.saving ??= setTimeout(GATHER_MS).then(() => {
      this.saving = undefined;
      writeJson(this.file, this.data);
      this.afterSave();
    });
    return this.saving;
  }
}
