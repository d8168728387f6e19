// How long a new process takes to load a package and do a small job.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { config } from './inputs.mjs';
import { median, time } from './measure.mjs';

const locate = (name) => JSON.stringify(createRequire(import.meta.url).resolve(name));

const JOBS = {
  'xml-etree': `require(${locate('xml-etree')})
    .edit(path, (root) => root.find('settings/add').set('value', process.pid));`,
  xmldom: `new (require(${locate('@xmldom/xmldom')}).DOMParser)()
    .parseFromString(require('node:fs').readFileSync(path, 'utf8'), 'text/xml');`,
};

/** For each job, the median time of the whole process, and of the part after Node has started. */
export function measureStartUp(folder) {
  const path = join(folder, 'start-up.xml');
  writeFileSync(path, config());
  const samples = Object.keys(JOBS).map((name) => ({ name, whole: [], own: [] }));
  for (let run = 0; run < 31; run++) {
    for (const { name, whole, own } of samples) {
      const script = join(folder, `${name}.cjs`);
      writeFileSync(
        script,
        `const path = ${JSON.stringify(path)}, start = process.hrtime.bigint();\n${JOBS[name]}\n` +
          "require('node:fs').writeSync(1, String(process.hrtime.bigint() - start));",
      );
      whole.push(time(() => own.push(Number(execFileSync(process.execPath, [script])) / 1e6)));
    }
  }
  return samples.map(({ name, whole, own }) => ({ name, whole: median(whole), own: median(own) }));
}

const COMMAND = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** The median times of the command as it sets a value in a 2 KB file, and of `node -e 0`. */
export function measureCommand(folder) {
  const path = join(folder, 'command.xml');
  writeFileSync(path, config());
  // With this variable Node reads certificates as it starts, which would flatter the ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const timeNode = (...args) => time(() => execFileSync(process.execPath, args, { env }));
  const [command, bare] = [[], []];
  for (let run = 0; run < 31; run++) {
    // A new value each time, so that the file is really written.
    command.push(
      timeNode(COMMAND, 'set', 'settings/add[@name="feature.7"]/@value', `${run}`, path),
    );
    bare.push(timeNode('-e', '0'));
  }
  return { command: median(command), bare: median(bare) };
}
