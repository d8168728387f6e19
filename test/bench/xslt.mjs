// Compares xml-etree/libxslt with lxml, in CPU time, and shows that it leaves no memory behind.
// Usage: npm run bench:xslt -- [STYLESHEET DOCUMENT]. PYTHON names a Python that has lxml.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ET from 'xml-etree';
import { XSLT } from 'xml-etree/libxslt';

const SMALL_STYLESHEET = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html"/>
  <xsl:template match="/"><ul><xsl:apply-templates select="*/item"><xsl:sort select="@price" data-type="number"/></xsl:apply-templates></ul></xsl:template>
  <xsl:template match="item"><li id="{@id}"><xsl:value-of select="concat(name, ': ', @price)"/></li></xsl:template>
</xsl:stylesheet>`;
const item = (_, n) => `<item id="i${n}" price="${(n * 7) % 20}"><name>Item ${n}</name></item>`;
const SMALL_DOCUMENT = `<list>${Array.from({ length: 20 }, item).join('')}</list>`;

/** Milliseconds of CPU, in all threads. */
function cpuTime(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function timeOurs(file, documentFile, runs) {
  const document = ET.parse(documentFile, { insert_comments: true, insert_pis: true });
  let transform, text;
  const compile = cpuTime(() => (transform = XSLT({ file, base_dir: dirname(dirname(file)) })));
  const first = cpuTime(() => (text = String(transform(document))));
  const all = cpuTime(() => {
    for (let count = 0; count < runs; count++) String(transform(document));
  });
  return { compile, first, run: all / runs, text };
}

function timeLxml(...args) {
  const script = fileURLToPath(new URL('xslt.py', import.meta.url));
  const python = process.env.PYTHON ?? 'python3';
  const { status, stdout } = spawnSync(python, [script, ...args], { maxBuffer: Infinity });
  return status === 0 ? JSON.parse(stdout) : null;
}

function compare(label, ...args) {
  const [ours, lxml] = [timeOurs(...args), timeLxml(...args)];
  const verdict = ours.text === lxml?.text ? 'the same output' : 'outputs differ';
  console.log(`${label}: ${lxml ? verdict : 'lxml did not run'}`);
  for (const step of ['compile', 'first', 'run']) {
    const beside =
      lxml && `, lxml ${lxml[step].toFixed(3)} ms, ${(ours[step] / lxml[step]).toFixed(1)} times`;
    console.log(`  ${step}: ${ours[step].toFixed(3)} ms${beside ?? ''}`);
  }
}

/** The loop never yields, so no finalizer can help. */
function watchMemory(label, work) {
  const sizes = [];
  for (let count = 1; count <= 5000; count++) {
    work();
    if (count % 1000 === 0) sizes.push(Math.round(process.memoryUsage().rss / 1e6));
  }
  console.log(`${label}, MB after every 1,000: ${sizes.join(', ')}`);
}

const folder = mkdtempSync(join(tmpdir(), 'xslt-bench-'));
try {
  const files = [join(folder, 'small.xsl'), join(folder, 'small.xml')];
  writeFileSync(files[0], SMALL_STYLESHEET);
  writeFileSync(files[1], SMALL_DOCUMENT);
  compare('20 records', ...files, 5000);
} finally {
  rmSync(folder, { recursive: true });
}

const [stylesheet, document] = [SMALL_STYLESHEET, SMALL_DOCUMENT].map((text) => ET.XML(text));
const transform = XSLT(stylesheet);
watchMemory('Runs', () => transform(document).getroot());
watchMemory('Stylesheets made and dropped', () => XSLT(stylesheet)(document));

const given = process.argv.slice(2);
if (given.length === 2) compare(given[1], ...given, 10);
