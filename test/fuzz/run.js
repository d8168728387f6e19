// Runs the checks on the built package, one seed after another.
// Usage: npm run fuzz -- [--seconds N] [--seed N]
const { parseArgs } = require('node:util');
const { isMainThread, parentPort, Worker, workerData } = require('node:worker_threads');
const { Random } = require('../support/random');
const { checks } = require('./checks');

/** One seed takes milliseconds, so one that takes this long hangs. */
const HANG_SECONDS = 20;
const MOST_FAILURES = 5;

function work({ firstSeed, seconds, current }) {
  const ET = require('xml-etree');
  const end = Date.now() + seconds * 1000;
  for (let seed = firstSeed; seed === firstSeed || Date.now() < end; seed++) {
    current[0] = seed;
    for (const [name, check] of Object.entries(checks)) {
      try {
        check(ET, new Random(seed));
      } catch (error) {
        parentPort.postMessage(`Seed ${seed} fails "${name}":\n${error.stack}\n`);
      }
    }
  }
}

/** The work runs in a thread, so that this one can notice a hang. */
function watch() {
  const { values } = parseArgs({
    options: { seconds: { type: 'string', default: '60' }, seed: { type: 'string' } },
  });
  const firstSeed = Number(values.seed ?? Math.floor(Math.random() * 1e9));
  const current = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(__filename, {
    workerData: { firstSeed, seconds: Number(values.seconds), current },
  });
  let failures = 0;
  const fail = (message, stops) => {
    if (++failures <= MOST_FAILURES) console.log(message);
    if (stops || failures === MOST_FAILURES) worker.terminate();
  };
  let lastSeen = null;
  setInterval(() => {
    if (current[0] === lastSeen) fail(`Seed ${lastSeen} hangs.`, true);
    lastSeen = current[0];
  }, HANG_SECONDS * 1000).unref();
  worker.on('message', fail).on('exit', () => {
    console.log(`fuzz: seeds ${firstSeed} to ${current[0]}, ${failures} failures`);
    process.exitCode = failures > 0 ? 1 : 0;
  });
}

if (isMainThread) watch();
else work(workerData);
