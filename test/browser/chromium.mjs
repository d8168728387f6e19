// Runs the browser bundle and the example page in real Chromium. Usage: npm run test:chromium
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { buildSync } from 'esbuild';
import { readEveryCode, sameAsInNode } from './scenario.mjs';

const MULTI_BYTE = ['shift_jis', 'euc-jp', 'euc-kr', 'gbk', 'gb2312', 'gb18030', 'big5'];
const ENCODINGS = [
  ...[874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map(
    (number) => `windows-${number}`,
  ),
  ...[2, 3, 4, 5, 6, 7, 8, 10, 13, 14, 15, 16].map((number) => `iso-8859-${number}`),
  ...['koi8-r', 'ibm866', 'macintosh', ...MULTI_BYTE],
].map((name) => [name, MULTI_BYTE.includes(name)]);
const HOSTILE = '<r><img src="x"/><script>1</script></r>';

const bundle = (contents) =>
  buildSync({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    write: false,
    ignoreAnnotations: true,
  }).outputFiles[0].text;

const FILES = {
  '/': readFileSync('docs/examples/page/index.html'),
  '/worker.js': bundle(`
    import { sameAsInNode } from './test/browser/scenario.mjs';
    sameAsInNode().then(postMessage, (error) => postMessage(error.stack));`),
  '/bundle.js': bundle(`
    import './docs/examples/page/main.mjs';
    import { readEveryCode, sameAsInNode } from './test/browser/scenario.mjs';
    async function run() {
      const diff = document.getElementById('diff');
      const added = diff.querySelector('ins').textContent;
      document.getElementById('source').value = ${JSON.stringify(HOSTILE)};
      document.getElementById('edit').value = '';
      document.querySelector('button').click();
      return {
        example: { added, shown: diff.textContent, elements: diff.querySelectorAll('img, script').length },
        page: await sameAsInNode(),
        worker: await new Promise((resolve) => (new Worker('worker.js').onmessage = ({ data }) => resolve(data))),
        tables: ${JSON.stringify(ENCODINGS)}.map((each) => readEveryCode(...each)),
      };
    }
    run().catch((error) => ({ error: error.stack })).then((result) => fetch('/', { method: 'POST', body: JSON.stringify(result) }));`),
};

async function runInChromium() {
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') server.emit('result', await json(request));
    const type = request.url.endsWith('.js') ? 'javascript' : 'html';
    response.setHeader('Content-Type', `text/${type}; charset=utf-8`).end(FILES[request.url]);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const profile = mkdtempSync(join(tmpdir(), 'xml-etree-chromium-'));
  const flags =
    'headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync'.split(
      ' ',
    );
  // Chromium refuses to start as root with its sandbox.
  if (process.getuid?.() === 0) flags.push('no-sandbox');
  const args = [
    ...flags.map((flag) => `--${flag}`),
    `--user-data-dir=${profile}`,
    `http://127.0.0.1:${server.address().port}/`,
  ];
  const browser = spawn(process.env.CHROMIUM ?? 'chromium', args, {
    stdio: 'ignore',
    detached: true,
  });
  try {
    const [result] = await once(server, 'result', { signal: AbortSignal.timeout(240_000) });
    return result;
  } finally {
    // Its helper processes too, which would go on writing to the profile.
    process.kill(-browser.pid, 'SIGKILL');
    await once(browser, 'exit');
    server.close();
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}

const { error, example, page, worker, tables } = await runInChromium();
assert.equal(error, undefined);
assert.deepEqual(page, await sameAsInNode());
assert.deepEqual(worker, page);
assert.match(example.added, /<add key='owner' value='R&amp;D' \/>/);
assert.deepEqual([example.shown, example.elements], [` ${HOSTILE}`, 0]);
console.log('A page and a worker give what Node gives, and the example shows its diff as text.');

// The two may refuse different codes, but never read one as different characters.
ENCODINGS.forEach(([name, isMultiByte], index) => {
  const inNode = readEveryCode(name, isMultiByte);
  const pairs = tables[index].map(([code, here], at) => ({ code, here, there: inNode[at][1] }));
  const differing = pairs.filter(({ here, there }) => here !== there);
  assert.deepEqual(
    differing.filter(({ here, there }) => here !== null && there !== null),
    [],
    name,
  );
  const refused = differing.filter(({ here }) => here === null).length;
  console.log(
    `${name}: ${pairs.length} codes, ${refused} only in Node, ${differing.length - refused} only here`,
  );
});
