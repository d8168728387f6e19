// One library on one file. It answers each line of its input with one figure, for compare.mjs.
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { CONTENDERS } from './contenders.mjs';
import { flattened, meanTime, memoryHeld } from './measure.mjs';

const [name, path] = process.argv.slice(2);
const { parse, write, findall, count, dispose } = await CONTENDERS[name]();
const bytes = readFileSync(path);

function withNewTree(use) {
  const tree = parse(bytes);
  const result = use(tree);
  dispose?.(tree);
  return result;
}

let kept;
const keptTree = () => (kept ??= parse(bytes));

const FIGURES = {
  elements: () => withNewTree(count),
  parse: () => meanTime(() => withNewTree(() => {})),
  both: () => write && meanTime(() => withNewTree((tree) => flattened(write(tree)))),
  heap: () =>
    write && !dispose && memoryHeld(() => parse(bytes), Math.ceil(4e6 / bytes.length)) / 1e6,
  write: () => write && keptTree() && meanTime(() => flattened(write(kept))),
  findall: () => findall && keptTree() && meanTime(() => findall(kept)),
  found: () => findall?.(keptTree()).length,
};

for await (const line of createInterface({ input: process.stdin })) {
  const figure = FIGURES[line]();
  console.log(typeof figure === 'number' ? figure : null);
}
