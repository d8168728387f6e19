// Generated documents of different kinds. Each takes the number of records.
const repeat = (count, record) =>
  Array.from({ length: count }, (_, index) => record(index)).join('');

export const record = (index) =>
  `  <item name="item-${index}" stock="${index % 97}">\n` +
  `    <title>Part number ${index}, steel &amp; brass</title>\n` +
  `    <price currency="EUR">${(index % 900) + 0.5}</price>\n` +
  `    <note>${'Keep it dry and away from heat. '.repeat(1 + (index % 4))}</note>\n` +
  `  </item>\n`;

export const records = (count) => `<export>\n${repeat(count, record)}</export>\n`;

const paragraph = (index) =>
  `<p name="p${index}">The ${index}th café lies <em>beyond</em> the river, and its ` +
  `<a href="#p${index + 1}">owner</a> opens early. ${'Nobody knows quite why. '.repeat(8)}</p>\n`;

const row = (index) =>
  `  <row name="r${index}"${repeat(12, (column) => ` c${column}="${(index * 31 + column) % 1000}"`)}/>\n`;

const entry = (index) =>
  `  <entry name="e${index}"><dc:title xml:lang="en">Entry ${index}</dc:title>` +
  `<m:clip m:id="${index}"><m:size>${index % 640}</m:size></m:clip></entry>\n`;

const setting = (index) => `    <add name="feature.${index}" value="${index % 3 === 0}" />\n`;

export const config = () =>
  '<?xml version="1.0" encoding="utf-8"?>\n<configuration>\n  <!-- Read at start-up. -->\n' +
  `  <settings>\n${repeat(43, setting)}  </settings>\n</configuration>\n`;

export const GENERATED = {
  records: () => records(8000),
  prose: () => `<book>\n${repeat(6000, paragraph)}</book>\n`,
  attributes: () => `<table>\n${repeat(12000, row)}</table>\n`,
  namespaced: () =>
    '<feed xmlns="urn:feed" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:m="urn:media">\n' +
    `${repeat(12000, entry)}</feed>\n`,
  config,
};
