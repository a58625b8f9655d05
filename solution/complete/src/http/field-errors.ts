import { z } from 'zod';

/** Zod's messages, sorted for a validation problem. A body of the wrong kind, such as an array, has no field to blame. */
export function errorsByField(error: z.ZodError): Record<string, string[]> {
  const { formErrors, fieldErrors } = z.flattenError(error);
  return formErrors.length > 0 ? { body: formErrors, ...fieldErrors } : fieldErrors;
}
