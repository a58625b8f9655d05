// Vitest rewrites `import()` in the files that it loads. This one is loaded with `require`, so its `import()` is Node's own.

/** @param {string} url */
module.exports = (url) => import(url);
