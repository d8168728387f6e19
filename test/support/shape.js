/** A tree as plain data, to compare. `text` turns each text and tail into what is compared. */
function shape(element, text = (value) => value || null) {
  return [
    element.tag,
    element.items().sort(([a], [b]) => (a < b ? -1 : 1)),
    text(element.text),
    [...element].map((child) => [shape(child, text), text(child.tail)]),
  ];
}

/** The same, blind to texts that are only whitespace. */
const shapeWithoutLayout = (element) =>
  shape(element, (value) => (/[^ \t\r\n]/.test(value ?? '') ? value : null));

module.exports = { shape, shapeWithoutLayout };
