/** Wrong usage or a broken set-up. Its message names the cause and the fix, and is all that the user sees. */
export class LabError extends Error {
  override name = 'LabError';
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
