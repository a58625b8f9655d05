// Preloaded into a real service, whose repository a check cannot reach. A request that asks for it fails as its answer begins.
import { ServerResponse } from 'node:http';

const { setHeader } = ServerResponse.prototype;
const failed = new WeakSet();

/** @type {typeof setHeader} @this {ServerResponse} */
ServerResponse.prototype.setHeader = function (name, value) {
  const { 'x-planted-fault': message, 'x-planted-secret': secret } = this.req.headers;
  if (!message || failed.has(this) || name.toLowerCase() !== 'content-type') return setHeader.call(this, name, value);
  failed.add(this);
  // Libraries hang what they were working on onto their errors.
  throw Object.assign(new Error(String(message)), { request: { secret } });
};
