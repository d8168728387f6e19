const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { dependencies } = require('../../package.json');
const { PROJECT, scratchFolder } = require('./helpers');

const PEERS = ['@types/node', 'libxml2-wasm', 'libxslt-wasm', 'saxon-js'];

/** A folder outside the checkout, with the built package installed and no network needed. */
function userProject(peers = PEERS) {
  const folder = scratchFolder();
  const modules = join(folder, 'node_modules');
  for (const name of ['package.json', 'dist']) {
    fs.cpSync(join(PROJECT, name), join(modules, 'xml-etree', name), { recursive: true });
  }
  for (const name of [...Object.keys(dependencies), ...peers]) {
    fs.mkdirSync(dirname(join(modules, name)), { recursive: true });
    fs.symlinkSync(join(PROJECT, 'node_modules', name), join(modules, name), 'junction');
  }
  return folder;
}

/** Runs Node, and returns all that it prints, errors too. */
function node(cwd, args, env) {
  const run = spawnSync(process.execPath, args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0', ...env },
  });
  return run.stdout + run.stderr;
}

/** Runs the compiler strictly, with no DOM library, and returns its complaints. */
function tsc(cwd, args) {
  const strict = [
    '--strict',
    '--skipDefaultLibCheck',
    '--pretty',
    'false',
    '--target',
    'es2022',
    '--lib',
    'es2022',
  ];
  return node(cwd, [require.resolve('typescript/bin/tsc'), ...strict, ...args]);
}

module.exports = { node, PEERS, tsc, userProject };
