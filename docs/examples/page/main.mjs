// Run it with: npm run example:page
import { diffLines } from 'diff';
import ET from 'xml-etree';

const [source, edit, output] = ['source', 'edit', 'diff'].map((id) => document.getElementById(id));

/** Lines go in as text nodes, so nothing in the file becomes part of the page. */
function toNode({ added, removed, value }) {
  const [tag, sign] = added ? ['ins', '+'] : removed ? ['del', '-'] : ['span', ' '];
  const node = document.createElement(tag);
  node.textContent = value.replace(/^(?=.)/gm, sign);
  return node;
}

function showDiff() {
  try {
    const root = ET.fromstring(source.value, { preserve: true });
    new Function('root', 'ET', edit.value)(root, ET);
    output.replaceChildren(...diffLines(source.value, ET.tostring(root)).map(toNode));
  } catch (error) {
    output.textContent = String(error);
  }
}

document.querySelector('form').addEventListener('submit', (event) => {
  event.preventDefault();
  showDiff();
});
showDiff();
