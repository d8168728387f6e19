// Compares XPath with lxml's. Usage: npm run bench:xpath -- gl.xml [PYTHON]
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import ET from 'xml-etree';
import { here, median, printMachine, printTable, time } from './measure.mjs';

const QUERIES = [
  '//*[@name]',
  '//command[proto/name="glClear"]',
  'count(//param)',
  '/registry/commands/command/proto/name',
  '//enum[@name="GL_RED"]/@value',
  '//@group',
  '//command/param[1]',
  '//enum[starts-with(@name, "GL_TEX")]',
  '//type | //feature',
  '//*[local-name()="alias"]',
  'count(//text())',
];
const [WARM_UP_TURNS, TURNS] = [3, 11];

const [path, python = 'python3'] = process.argv.slice(2);
if (!path) throw new Error("Give the path of gl.xml, from Debian's package khronos-api.");
const root = ET.parse(path, { insert_comments: true }).getroot();
const lxml = spawn(python, ['-B', here('xpath_lxml.py'), path], {
  stdio: ['pipe', 'pipe', 'inherit'],
});
const answers = createInterface({ input: lxml.stdout })[Symbol.asyncIterator]();

async function askLxml(query) {
  lxml.stdin.write(`${query}\n`);
  const { done, value } = await answers.next();
  if (done) throw new Error(`${python} stopped. Does it have lxml?`);
  return JSON.parse(value);
}

async function measure(query) {
  const [ours, theirs] = [[], []];
  // They take turns, so that a machine whose speed drifts treats them alike.
  for (let turn = 0; turn < WARM_UP_TURNS + TURNS; turn++) {
    let value;
    ours.push(time(() => (value = root.xpath(query))));
    const [elapsed, size] = await askLxml(query);
    if (size !== (value.length ?? value)) throw new Error(`lxml has another answer to ${query}.`);
    theirs.push(elapsed);
  }
  const [own, other] = [ours, theirs].map((times) => median(times.slice(WARM_UP_TURNS)));
  return [query, own, other, own / other];
}

printMachine();
const rows = [];
for (const query of QUERIES) rows.push(await measure(query));
lxml.stdin.end();
printTable(['Times in ms', 'xml-etree', 'lxml', 'Ratio'], rows);
const mean = (some) =>
  Math.exp(some.reduce((sum, row) => sum + Math.log(row[3]), 0) / some.length).toFixed(1);
console.log(`Geometric mean: ${mean(rows.slice(0, 4))} for the first four, ${mean(rows)} for all.`);
