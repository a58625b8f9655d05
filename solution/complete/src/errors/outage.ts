import { problem } from '../http/results.ts';
import { handlerFor } from './handler-for.ts';
import { StorageUnavailableError } from './storage.ts';

export const handleOutage = handlerFor(StorageUnavailableError, () =>
  problem(503, 'The catalog is not available just now.', { 'Retry-After': '5' }),
);

/** For a POST that creates something: it may have been stored, so a client must not simply send it again. */
export const handleOutageOnCreate = handlerFor(StorageUnavailableError, () =>
  problem(503, 'The catalog is not available just now. Check whether this was stored before you send it again.'),
);
