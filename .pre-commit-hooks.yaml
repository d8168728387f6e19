- id: xml-etree-format
  name: Format XML
  entry: xml-etree format
  language: node
  types: [xml]
- id: xml-etree-check
  name: Check XML
  entry: xml-etree check
  language: node
  types: [xml]
