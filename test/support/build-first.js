const { execFileSync } = require('node:child_process');

module.exports = (_, { rootDir }) => {
  execFileSync(process.execPath, ['.config/build.mjs'], { cwd: rootDir, stdio: 'inherit' });
};
