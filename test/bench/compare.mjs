// Compares xml-etree with other libraries. Usage: npm run bench -- [FILE...]
import { spawn, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { CONTENDERS } from './contenders.mjs';
import { GENERATED } from './inputs.mjs';
import { here, median, printMachine, printTable, scratchFolder } from './measure.mjs';
import { measureCommand, measureStartUp } from './start-up.mjs';

const WORK = {
  parse: 'parse',
  write: 'write',
  both: 'parse + write',
  findall: 'findall',
  heap: 'heap',
};

/** The work, who does it, against whom, and the ratio that we hold ourselves to. */
const RATIOS = [
  ['parse', 'xml-etree', '@rgrove/parse-xml', 1],
  ['parse', 'xml-etree', 'elementtree', 0.7],
  ['parse', 'xml-etree', 'fast-xml-parser', 0.75],
  ['parse', 'xml-etree', 'xmldom DOM'],
  ['parse', 'xml-etree', 'CPython'],
  ['parse', 'xml-etree', 'txml'],
  ['parse', 'xml-etree', 'libxml2-wasm'],
  ['write', 'xml-etree', 'elementtree', 0.25],
  ['write', 'xml-etree', 'fast-xml-parser'],
  ['write', 'xml-etree', 'xmldom DOM'],
  ['write', 'xml-etree', 'CPython'],
  ['write', 'xml-etree', 'txml'],
  ['write', 'xml-etree', 'libxml2-wasm'],
  ['both', 'xml-etree', 'elementtree', 0.5],
  ['both', 'xml-etree', 'fast-xml-parser'],
  ['both', 'xml-etree', 'xmldom DOM'],
  ['both', 'xml-etree', 'CPython', 0.9],
  ['both', 'xml-etree', 'txml'],
  ['both', 'xml-etree', 'libxml2-wasm'],
  ['both', 'xml-etree preserve', 'xml-etree', 1.4],
  ['findall', 'xml-etree', 'CPython', 1],
  ['heap', 'xml-etree', 'elementtree', 0.6],
  ['heap', 'xml-etree preserve', 'xml-etree'],
];

const [WARM_UP_TURNS, TURNS] = [3, 11];

function startContender(name, command, args) {
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (figure) => {
    child.stdin.write(`${figure}\n`);
    const { done, value } = await lines.next();
    if (done) throw new Error(`${name} stopped while measuring ${figure}.`);
    return JSON.parse(value) ?? undefined;
  };
  return { name, ask, stop: () => child.stdin.end() };
}

async function collectFigures(path) {
  const contenders = Object.keys(CONTENDERS).map((name) =>
    startContender(name, process.execPath, ['--expose-gc', here('one-contender.mjs'), name, path]),
  );
  if (spawnSync('python3', ['--version']).status === 0) {
    contenders.push(startContender('CPython', 'python3', ['-B', here('cpython.py'), path]));
  }
  const results = Object.fromEntries(contenders.map(({ name }) => [name, {}]));
  for (const figure of ['elements', 'parse', 'both', 'heap', 'write', 'findall', 'found']) {
    const isTime = figure in WORK && figure !== 'heap';
    const samples = contenders.map(() => []);
    // They take turns, so that a machine whose speed drifts treats them all alike.
    for (let turn = 0; turn < (isTime ? WARM_UP_TURNS + TURNS : 1); turn++) {
      for (const [index, { ask }] of contenders.entries()) samples[index].push(await ask(figure));
    }
    contenders.forEach(
      ({ name }, index) => (results[name][figure] = median(samples[index].slice(-TURNS))),
    );
  }
  for (const { stop } of contenders) stop();
  return results;
}

async function measureFile(path) {
  const results = await collectFigures(path);
  const ours = results['xml-etree'];
  for (const [name, { elements, found = ours.found }] of Object.entries(results)) {
    if (elements === ours.elements && found === ours.found) continue;
    throw new Error(
      `${name} did other work on ${path}: ${elements} elements and ${found} matches, not ${ours.elements} and ${ours.found}.`,
    );
  }
  console.log(`${basename(path)}: ${ours.elements} elements. Times in ms, heap in MB.\n`);
  const rows = Object.entries(results).map(([name, figures]) => [
    name,
    ...Object.keys(WORK).map((work) => figures[work]),
  ]);
  printTable(['', ...Object.values(WORK)], rows);
  return results;
}

const folder = scratchFolder();
const generate = ([name, make]) => {
  const path = join(folder, `${name}.xml`);
  writeFileSync(path, make());
  return path;
};
const paths =
  process.argv.length > 2 ? process.argv.slice(2) : Object.entries(GENERATED).map(generate);
printMachine();
const files = [];
for (const path of paths) files.push(await measureFile(path));

const verdict = (ratio, target) =>
  target ? `${target} (${ratio <= target ? 'met' : 'MISSED'})` : '';
const rows = RATIOS.filter(([, , peer]) => files.every((results) => results[peer])).map(
  ([work, subject, peer, target]) => {
    const logs = files.map((results) => Math.log(results[subject][work] / results[peer][work]));
    const ratio = Math.exp(logs.reduce((sum, each) => sum + each) / logs.length);
    return [WORK[work], `${subject} / ${peer}`, ratio, verdict(ratio, target)];
  },
);
const [ours, xmldom] = measureStartUp(folder);
for (const [key, label, target] of [
  ['whole', 'whole process', 1.5],
  ['own', "without Node's own start"],
]) {
  const ratio = ours[key] / xmldom[key];
  rows.push([
    `load and edit, ${label}`,
    `${ours[key].toFixed(0)} ms / xmldom's ${xmldom[key].toFixed(0)} ms`,
    ratio,
    verdict(ratio, target),
  ]);
}
const { command, bare } = measureCommand(folder);
rows.push([
  'the command sets a value',
  `${command.toFixed(0)} ms / ${bare.toFixed(0)} ms for node -e 0`,
  command / bare,
  verdict(command / bare, 3),
]);
console.log('Geometric means over the files. Lower is better.\n');
printTable(['work', 'ratio of', 'ratio', 'target'], rows);
