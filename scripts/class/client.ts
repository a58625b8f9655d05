import { type HttpResponse, sendRequest } from '../http-file/send.ts';

const PATIENCE_MS = 5000;

/** Redirects are not followed, so the token goes to the board and nowhere else. */
export function callBoard(
  { origin, token }: { origin: string; token?: string },
  path: string,
  body: object,
): Promise<HttpResponse> {
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  return sendRequest(
    { method: 'POST', url: `${origin}/api/${path}`, headers, body: JSON.stringify(body) },
    PATIENCE_MS,
  );
}
