// Kept out of the compiled CLI, because a script that runs from V8's code cache cannot use `import()`.
exports.importVitest = () => import('vitest/node');
