// Small documents and small calls, beside CPython. Each job runs in a process of its own.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { config } from './inputs.mjs';
import { printMachine, printTable, scratchFolder } from './measure.mjs';

const order = (id) =>
  `<order id="${id}"><buyer>B${id}</buyer><line sku="s1">2</line><line sku="s2">1</line></order>`;
const folder = scratchFolder();
const INPUTS = {
  message: order(1),
  settings: config(),
  orders: `<orders>${Array.from({ length: 20_000 }, (_, id) => order(id)).join('')}</orders>`,
};
for (const [name, text] of Object.entries(INPUTS)) writeFileSync(join(folder, name), text);

/** A name, and what is done for each of the orders, `o`: in JavaScript, and in Python if that differs. Each gives a number. */
const JOBS = [
  ['Parse a message of 90 bytes', 'ET.fromstring(message).length', 'len(ET.fromstring(message))'],
  ['Parse a file of 2 KB', 'ET.fromstring(settings).length', 'len(ET.fromstring(settings))'],
  ['`get`', "o.get('id').length", "len(o.get('id'))"],
  ['`findtext` with a default', "o.findtext('note', '-').length", "len(o.findtext('note', '-'))"],
  ['`findall` of a tag', "o.findall('line').length", "len(o.findall('line'))"],
  [
    '`find` with a predicate',
    `o.find("line[@sku='s2']").text.length`,
    `len(o.find("line[@sku='s2']").text)`,
  ],
  ['`iter` with a tag', "[...o.iter('line')].length", "len(list(o.iter('line')))"],
  ['`itertext`', '[...o.itertext()].length', 'len(list(o.itertext()))'],
  [
    '`SubElement`',
    "ET.SubElement(o, 'paid', { by: 'card' }).length",
    "len(ET.SubElement(o, 'paid', {'by': 'card'}))",
  ],
  ['`remove`', "o.remove(o.find('buyer')) ?? o.length", "o.remove(o.find('buyer')) or len(o)"],
  ['`indent`', 'ET.indent(o) ?? o.length', 'ET.indent(o) or len(o)'],
  ['`deepcopy`', 'o.deepcopy().length', 'len(copy.deepcopy(o))'],
  ['`tostring`', 'ET.tostring(o).length', "len(ET.tostring(o, 'unicode'))"],
];

const inNode = (job) => `
const ET = require(${JSON.stringify(createRequire(import.meta.url).resolve('xml-etree'))});
const [message, settings, orders] = ['message', 'settings', 'orders'].map((name) => fs.readFileSync(name));
const runs = Array.from({ length: 5 }, () => {
  const root = ET.fromstring(orders);
  let sum = 0;
  const start = performance.now();
  for (const o of root) sum += ${job};
  return [(performance.now() - start) / root.length, sum];
});
console.log(JSON.stringify(runs));`;

const inPython = (job) => `
import copy, json, time, xml.etree.ElementTree as ET
message, settings, orders = (open(name, 'rb').read() for name in ('message', 'settings', 'orders'))
def run():
    root, total = ET.fromstring(orders), 0
    start = time.perf_counter()
    for o in root: total += ${job}
    return (time.perf_counter() - start) * 1000 / len(root), total
print(json.dumps([run() for _ in range(5)]))`;

/** The microseconds of one call in the best run, and the sum of the results. */
function measure(program, ...args) {
  const runs = JSON.parse(execFileSync(program, args, { cwd: folder }));
  return [1000 * Math.min(...runs.map(([time]) => time)), runs[0][1]];
}

function* rows() {
  for (const [name, javascript, python] of JOBS) {
    const [ours, sum] = measure(process.execPath, '-e', inNode(javascript));
    const [theirs, theirSum] = measure('python3', '-c', inPython(python));
    if (sum !== theirSum) throw new Error(`The results of "${name}" differ.`);
    yield [name, ours, theirs, ours / theirs];
  }
}

printMachine();
printTable(['Job', 'xml-etree, µs', 'CPython, µs', 'Ratio'], rows());
