/** The service cannot start. The message names the cause and the fix, and is all that an operator needs to see. */
export class StartUpError extends Error {
  override name = 'StartUpError';
}
