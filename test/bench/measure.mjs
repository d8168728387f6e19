import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export function time(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The mean time of as many runs as it takes to fill 100 ms. */
export function meanTime(work) {
  let [total, runs] = [0, 0];
  for (; total < 100; runs++) total += time(work);
  return total / runs;
}

/** The bytes that a result keeps alive, with strings outside the heap. It needs --expose-gc. */
export function memoryHeld(make, copies = 1) {
  const used = () => {
    for (let times = 0; times < 3; times++) globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };
  const before = used();
  const results = Array.from({ length: copies }, make);
  return (used() - before) / results.length;
}

/** Makes V8 join a string that was built from parts, as any use of it would. */
export const flattened = (text) => Buffer.byteLength(text);

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));

/** Runs a script of this folder in a process of its own, and returns the JSON that it prints. */
export function inNewProcess(script, args, flags = ['--expose-gc']) {
  return JSON.parse(
    execFileSync(process.execPath, [...flags, here(script), ...args], {
      stdio: ['ignore', 'pipe', 'inherit'],
    }),
  );
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'xml-etree-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function cell(value) {
  if (typeof value !== 'number') return value ?? '';
  return value >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

/** Rows from a generator are printed as they come. */
export function printTable(header, rows) {
  const printRow = (row) => console.log(`| ${row.map(cell).join(' | ')} |`);
  printRow(header);
  printRow(header.map(() => '---'));
  for (const row of rows) printRow(row);
  console.log();
}

export function printMachine() {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
}
