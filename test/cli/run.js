const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { bin } = require('../../package.json');
const { PROJECT, scratchFolder } = require('../support/helpers');

const COMMAND = join(PROJECT, bin['xml-etree']);

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs the built command in a new folder with the files, or in `cwd`, and gives what it did. */
function run(args, files = {}, { cwd = folderWith(files), command = COMMAND, input = '' } = {}) {
  const options = { cwd, input, maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(process.execPath, [command, ...args], options);
  const read = (name) => [name, fs.readFileSync(join(cwd, name), 'utf8')];
  return {
    status,
    bytes: stdout,
    stdout: String(stdout),
    stderr: String(stderr),
    files: Object.fromEntries(Object.keys(files).map(read)),
  };
}

module.exports = { COMMAND, folderWith, run };
