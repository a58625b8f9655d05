// A preload that refuses every connection and look-up that would leave this machine, before anything is sent.
// Each attempt is also written to the file in LAB_NETWORK_LOG, because the code that made it may swallow the error.
const { ChildProcess } = require('node:child_process');
const dns = require('node:dns');
const { appendFileSync } = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');
const { Socket } = require('node:net');

const log = process.env.LAB_NETWORK_LOG;

/** Addresses of all zeros are allowed too, since listening on one looks it up. */
function guard(owner, method, hostIn) {
  const original = owner[method];
  owner[method] = function (...args) {
    const host = hostIn(...args);
    if (typeof host === 'string' && !/^(localhost|127(\.\d+){3}|::1|[0:.]*)$/.test(host)) {
      appendFileSync(log, `${host}\n`);
      throw new Error(`The network is off, and ${process.argv[1]} asked for ${host}.`);
    }
    return original.apply(this, args);
  };
}

// Node passes its own calls on as one array of arguments.
guard(Socket.prototype, 'connect', (...args) => args.flat()[0]?.host ?? args.flat()[1]);
for (const api of [dns, dns.promises]) {
  for (const method of Object.keys(api).filter((name) => /^(lookup$|resolve)/.test(name))) {
    guard(api, method, (host) => host);
  }
}
syncBuiltinESMExports();

// The lab gives its workers a clean environment, which would leave them unguarded.
const { spawn } = ChildProcess.prototype;
ChildProcess.prototype.spawn = function (options) {
  const others = options.envPairs.filter((pair) => !/^(NODE_OPTIONS|LAB_NETWORK_LOG)=/.test(pair));
  const own = [`NODE_OPTIONS=--require ${JSON.stringify(__filename)}`, `LAB_NETWORK_LOG=${log}`];
  return spawn.call(this, { ...options, envPairs: [...others, ...own] });
};
