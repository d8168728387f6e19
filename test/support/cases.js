const ET = require('xml-etree');

const preserved = (source, options) => ET.fromstring(source, { preserve: true, ...options });

/** Each case is a name, a source, an operation, the exact output, and any options for parsing. */
function cases(title, list) {
  describe(title, () => {
    for (const [name, source, operation, expected, options] of list)
      test(name, () => {
        const root = preserved(source, options);
        expect(ET.tostring(root)).toBe(source);
        operation(root);
        expect(ET.tostring(root)).toBe(expected);
      });
  });
}

module.exports = { cases, preserved };
