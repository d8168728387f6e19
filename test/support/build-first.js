// Builds dist/ before the tests, unless it is newer than all that it is made from.
const { execFileSync } = require('node:child_process');
const { readdirSync, statSync } = require('node:fs');
const { join } = require('node:path');

const INPUTS = ['src', '.config/build.mjs', 'package.json', 'package-lock.json', 'tsconfig.json'];
/** The build writes this last, so one that has failed counts as stale. */
const LAST_OUTPUT = 'dist/schema.d.mts';

module.exports = (_, { rootDir }) => {
  // It delays the start of each of the many processes that the tests run, and none needs the network.
  delete process.env.NODE_EXTRA_CA_CERTS;
  const changedAt = (path) =>
    statSync(join(rootDir, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = readdirSync(join(rootDir, 'src'), { recursive: true }).map((name) =>
    join('src', name),
  );
  if ([...INPUTS, ...sources].every((path) => changedAt(path) < changedAt(LAST_OUTPUT))) return;
  execFileSync(process.execPath, ['.config/build.mjs'], { cwd: rootDir, stdio: 'inherit' });
};
