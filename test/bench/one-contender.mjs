// Measures one library on one file, and prints JSON. compare.mjs runs it.
import { readFileSync } from 'node:fs';
import { CONTENDERS } from './contenders.mjs';
import { flattened, medianTime, memoryHeld } from './measure.mjs';

const [name, path] = process.argv.slice(2);
const { parse, write, findall, count, dispose } = await CONTENDERS[name]();
const bytes = readFileSync(path);

function withTree(use) {
  const tree = parse(bytes);
  const result = use(tree);
  dispose?.(tree);
  return result;
}

const figures = {
  elements: withTree(count),
  parse: medianTime(() => withTree(() => {})),
  write: write && withTree((tree) => medianTime(() => flattened(write(tree)))),
  both: write && medianTime(() => withTree((tree) => flattened(write(tree)))),
  findall: findall && withTree((tree) => medianTime(() => findall(tree))),
  found: findall && withTree((tree) => findall(tree).length),
};
if (write && !dispose)
  figures.heap = memoryHeld(() => parse(bytes), Math.ceil(4e6 / bytes.length)) / 1e6;
console.log(JSON.stringify(figures));
