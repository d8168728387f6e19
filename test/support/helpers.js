const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const PROJECT = join(__dirname, '..', '..');

const folders = [];
afterAll(() => folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** A new, empty folder, which is removed after the file's tests. */
function scratchFolder() {
  folders.push(fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'xml-etree-test-'))));
  return folders.at(-1);
}

/** A file with this content, alone in a new folder. */
function scratchFile(content, name = 'file.xml') {
  const path = join(scratchFolder(), name);
  fs.writeFileSync(path, content);
  return path;
}

const readText = (path) => fs.readFileSync(path, 'utf8');
const filesBeside = (path) => fs.readdirSync(join(path, '..'));
const tags = (elements) => [...elements].map((element) => element.tag).join(' ');

function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

/** Runs a script in a process of its own, with the built package as `ET`. */
function runScript(script, { flags = [], ...options } = {}) {
  const program = `const ET = require(${JSON.stringify(PROJECT)}), fs = require('node:fs');\n${script}`;
  return spawnSync(process.execPath, [...flags, '-e', program], { encoding: 'utf8', ...options });
}

const posixTest = process.platform === 'win32' ? test.skip : test;

module.exports = {
  filesBeside,
  posixTest,
  PROJECT,
  readText,
  runScript,
  scratchFile,
  scratchFolder,
  tags,
  thrownBy,
};
