// Writes and reads files of 100 MB and 1 GB in a 64 MB heap. It needs 1 GB of temporary space.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import ET from 'xml-etree';
import { record } from './inputs.mjs';
import { inNewProcess, printMachine, printTable, scratchFolder } from './measure.mjs';

const SMALL_HEAP = ['--max-old-space-size=64'];

/** Each job returns how many records it dealt with. */
const JOBS = {
  xmlfile(path, megabytes) {
    const count = Math.ceil((megabytes * 1e6) / record(500_001).length);
    const samples = Array.from({ length: 100 }, (_, index) =>
      ET.fromstring(record(500_000 + index)),
    );
    ET.xmlfile(path, (file) =>
      file.element('export', () => {
        for (let index = 0; index < count; index++) {
          const item = samples[index % samples.length];
          item.set('name', `a-rather-long-name-${index}`);
          file.write('\n  ', item);
        }
      }),
    );
    return count;
  },

  iterparse(path) {
    // If a kept value held on to its piece of the input, these would fill the heap.
    const kept = [];
    let count = 0;
    for (const [, item] of ET.iterparse(path, { tag: 'item', prune: true })) {
      if (count++ % 100 === 0) kept.push(item.get('name'), item.findtext('note'));
    }
    return kept.length > 0 ? count : 0;
  },

  async 'iterparse, for await'(path) {
    let count = 0;
    for await (const [event] of ET.iterparse(path, { tag: 'item', prune: true }))
      count += Number(event === 'end');
    return count;
  },

  parse: (path) => ET.parse(path).getroot().length,
};

if (process.argv[2] === '--job') {
  const [job, path, megabytes] = process.argv.slice(3);
  const start = performance.now();
  const count = await JOBS[job](path, Number(megabytes));
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ count, seconds, peak: process.resourceUsage().maxRSS / 1000 }));
} else {
  printMachine();
  const path = join(scratchFolder(), 'records.xml');
  const rows = [];
  for (const megabytes of [100, 1000]) {
    let written;
    for (const job of Object.keys(JOBS)) {
      if (job === 'parse' && megabytes > 100) continue;
      const { count, seconds, peak } = inNewProcess(
        'stream.mjs',
        ['--job', job, path, megabytes],
        job === 'parse' ? [] : SMALL_HEAP,
      );
      if (count !== (written ??= count))
        throw new Error(`${job} saw ${count} of ${written} records.`);
      const size = statSync(path).size / 1e6;
      rows.push([job, size, seconds, size / seconds, peak]);
    }
  }
  printTable(['job', 'MB', 'seconds', 'MB/s', 'peak memory of the process, MB'], rows);
}
