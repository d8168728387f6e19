// Turns XML into plain objects and back. An attribute is "@name", and text beside one is "#text".
// Repeated tags become an array. It suits data: the order of unlike tags and any tails are lost.
import ET from 'xml-etree';

function toObject(element) {
  const entries = new Map(element.items().map(([name, value]) => [`@${name}`, [value]]));
  for (const child of element) {
    if (!entries.has(child.tag)) entries.set(child.tag, []);
    entries.get(child.tag).push(toObject(child));
  }
  if (entries.size === 0) return element.text ?? '';
  if (element.text?.trim()) entries.set('#text', [element.text]);
  // `object[key] = value` would lose a key named __proto__. Object.fromEntries does not.
  return Object.fromEntries([...entries].map(([key, all]) => [key, all.length > 1 ? all : all[0]]));
}

function toElement(tag, data) {
  const element = ET.Element(tag);
  for (const [key, value] of Object.entries(typeof data === 'object' ? data : { '#text': data })) {
    if (key === '#text') element.text = String(value);
    else if (key.startsWith('@')) element.set(key.slice(1), value);
    else element.extend([value].flat().map((each) => toElement(key, each)));
  }
  return element;
}

const source =
  '<user id="7"><role>admin</role><role since="2020">editor</role><__proto__>safe</__proto__></user>';
const json = JSON.stringify(toObject(ET.fromstring(source)));
console.log(json);
console.log(ET.tostring(toElement('user', JSON.parse(json))));
