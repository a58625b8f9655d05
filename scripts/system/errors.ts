/** Wrong usage or a broken set-up. Its message names the cause and the fix, and is all that the user sees. */
export class LabError extends Error {
  override name = 'LabError';
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

/** A call to the operating system failed, which is no bug in the lab. */
export function isSystemError(error: unknown): boolean {
  return error instanceof Error && 'syscall' in error;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
