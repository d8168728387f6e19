// A minidom script, ported through toDOM. The comments are the Python.
import ET from 'xml-etree';

// document = minidom.parse('catalogue.xml')
const document = ET.toDOM(ET.parse(new URL('data/catalogue.xml', import.meta.url)));

// for plant in document.getElementsByTagName('plant'):
for (const plant of document.getElementsByTagName('plant')) {
  // name = plant.getElementsByTagName('name')[0].firstChild.data
  const name = plant.getElementsByTagName('name')[0].firstChild.data;
  // print(plant.getAttribute('id'), name)
  console.log(plant.getAttribute('id'), name);
}

// note = document.getElementsByTagName('note')[0]
const note = document.getElementsByTagName('note')[0];
// note.appendChild(document.createComment(' checked '))
note.appendChild(document.createComment(' checked '));
// print(note.toxml())
console.log(ET.tostring(ET.fromDOM(note)));
