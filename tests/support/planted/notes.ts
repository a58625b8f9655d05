// What the learner's test did on the correct service. It only words a failure, and never decides one.
import type { Place } from '../../../scripts/files/code-frame.ts';

export interface NotedRequest {
  place?: Place;
  method: string;
  /** Undefined if the test gave something other than a string. */
  path?: string;
  /** Tells the repositories behind the test's apps apart. Undefined if the request went to no app from `createApp`. */
  repository?: number;
  /** The test gave supertest this URL in the place of an app. */
  origin?: string;
  isSent: boolean;
  /** Its test had ended before the answer came. */
  isLate?: boolean;
  body?: string;
  type?: string;
  answer?: { status: number; text: string; location?: string };
}

/** A call that the test made, and what is wrong with it. */
export interface Finding {
  text: string;
  place?: Place;
}

export interface Notes {
  requests: NotedRequest[];
  /** How many of the requests belong to tests that passed. */
  passed: number;
  /** supertest called `createApp` itself with a request. */
  gotFactory?: boolean;
  withoutRepository?: Finding;
  /** A port that the test chose, and opened. */
  listening?: { port: number; place: Place };
}

declare module 'vitest' {
  interface TaskMeta {
    notes?: Notes;
  }
}
