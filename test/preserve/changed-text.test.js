// A text with several changes keeps the spelling of all that lies between them.
const ET = require('xml-etree');
const { cases, preserved } = require('../support/cases');

const upper = (r) => (r.text = r.text.replace(/one|two/g, (word) => word.toUpperCase()));

cases(
  'between two changes',
  [
    ['CDATA', '<![CDATA[<a>]]>'],
    ['a comment', '<!-- why -->'],
    ['a PI', '<?pi?>'],
    ['references', '&#160;&apos;&#x41;'],
    ['CR LF', '\r\n'],
  ].map(([name, kept]) => [name, `<r>one ${kept} two</r>`, upper, `<r>ONE ${kept} TWO</r>`]),
);

cases('in other places', [
  [
    'inside two sections',
    '<r><![CDATA[one <]]> &amp; <![CDATA[> two]]></r>',
    upper,
    '<r><![CDATA[ONE <]]> &amp; <![CDATA[> TWO]]></r>',
  ],
  [
    'a value',
    '<r a="1&#x3B;\n   2&#x3B;\n   1"/>',
    (r) => r.set('a', r.get('a').replaceAll('1', '3')),
    '<r a="3&#x3B;\n   2&#x3B;\n   3"/>',
  ],
]);

test('thousands of changes keep the comments in place', () => {
  const source = `<r>${'name one, <!--c--> other &#65;\n'.repeat(3000)}</r>`;
  const root = preserved(source);
  upper(root);
  expect(ET.tostring(root)).toBe(source.replaceAll('one', 'ONE'));
});

test('a text that has nothing in common reads back exactly', () => {
  const root = preserved(`<r>${'a <![CDATA[b]]>]<!--c-->]&gt; '.repeat(500)}</r>`);
  root.text = 'x]]> \r y'.repeat(700);
  const written = ET.tostring(root);
  expect(ET.fromstring(written).text).toBe(root.text);
  expect(written.match(/<!--c-->/g)).toHaveLength(500);
});
