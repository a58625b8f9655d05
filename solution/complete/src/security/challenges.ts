// The three ways to refuse a bearer token, each with the WWW-Authenticate header that RFC 6750, section 3, gives it.
import { problem } from '../http/results.ts';

/** A challenge must have at least one parameter, so each names the realm. */
function challenge(error?: string) {
  return { 'WWW-Authenticate': `Bearer realm="course-catalog"${error ? `, error="${error}"` : ''}` };
}

/** This one has no error code, since the client may not have known that it needs a token. */
export function missingToken() {
  return problem(401, 'Send a token, as Authorization: Bearer TOKEN.', challenge());
}

export function invalidToken(reason: string) {
  return problem(401, `The token is not valid: ${reason}.`, challenge('invalid_token'));
}

export function missingRole(allowed: string[]) {
  return problem(403, `This needs the role ${allowed.join(' or ')}.`, challenge('insufficient_scope'));
}
