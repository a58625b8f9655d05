import { isUtf8 } from 'node:buffer';

/** A `verify` option for `express.json`, which would otherwise turn each bad byte into U+FFFD, and carry on. */
export function requireUtf8(_req: unknown, _res: unknown, bytes: Buffer, charset: string): void {
  if (charset !== 'utf-8' || isUtf8(bytes)) return;
  throw Object.assign(new Error('The body is not valid UTF-8. Send it in that encoding.'), { status: 400 });
}
