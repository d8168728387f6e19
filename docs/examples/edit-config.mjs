// Edits a copy of a Maven file, and shows that nothing else in it changed. `npm start` runs this.
import { createPatch } from 'diff';
import { copyFileSync, mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ET from 'xml-etree';

const original = new URL('data/pom.xml', import.meta.url);
const copy = join(mkdtempSync(join(tmpdir(), 'xml-etree-')), 'pom.xml');
copyFileSync(original, copy);

ET.edit(copy, (project) => {
  project.find('{*}version').text = '1.5.0';

  const properties = project.find('{*}properties');
  properties.remove(properties.find('{*}skipTests'));

  const dependency = ET.SubElement(project.find('{*}dependencies'), 'dependency');
  ET.SubElement(dependency, 'groupId').text = 'org.postgresql';
  ET.SubElement(dependency, 'artifactId').text = 'postgresql';
  ET.SubElement(dependency, 'version').text = '42.7.3';
});

const [before, after] = [original, copy].map((path) => readFileSync(path, 'utf8'));
const patch = createPatch('pom.xml', before, after, '', '', { context: 1 });
console.log(`${patch.slice(patch.indexOf('@@'))}\nWrote ${copy}`);
