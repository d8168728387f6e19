import { deepStrictEqual } from 'node:assert';
import { createRequire } from 'node:module';

/** It runs in the bundle. Each row has the step to its first code point, any second one, and its names. */
function unpack(rows) {
  const table = Object.create(null);
  let code = 0;
  for (const row of rows.split(';')) {
    const [, step, second, names] = /^(\d*)(?:\+(\d+))?(.*)/.exec(row);
    code += Number(step || 1);
    const text = second ? String.fromCodePoint(code, second) : String.fromCodePoint(code);
    for (const name of names.split(',')) table[name] = text;
  }
  return Object.freeze(table);
}

/** xmldom's module of entities, with HTML's table in a form that compresses better. */
export function packedEntities(path) {
  const { XML_ENTITIES, HTML_ENTITIES } = createRequire(import.meta.url)(path);
  const namesOf = new Map();
  for (const [name, text] of Object.entries(HTML_ENTITIES))
    namesOf.set(text, [...(namesOf.get(text) ?? []), name]);
  const texts = [...namesOf.keys()].sort((a, b) => a.codePointAt(0) - b.codePointAt(0));
  const rows = texts.map((text, index) => {
    const [first, second] = [...text].map((character) => character.codePointAt(0));
    const step = first - (texts[index - 1]?.codePointAt(0) ?? 0);
    return `${step === 1 ? '' : step}${second ? `+${second}` : ''}${namesOf.get(text)}`;
  });
  const packed = rows.join(';');
  deepStrictEqual(unpack(packed), HTML_ENTITIES);
  return `
    exports.XML_ENTITIES = Object.freeze(${JSON.stringify(XML_ENTITIES)});
    exports.HTML_ENTITIES = (${unpack})(${JSON.stringify(packed)});`;
}
