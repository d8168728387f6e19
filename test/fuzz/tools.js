// What the checks have in common.
const assert = require('node:assert/strict');
const { damage } = require('../support/documents');
const { shape } = require('../support/shape');

/** Compares as JSON, which is blind to the realm that jest runs code in. */
const same = (actual, expected, context) =>
  assert.equal(
    JSON.stringify(actual),
    JSON.stringify(expected),
    context && `${context}\n${JSON.stringify(actual)}\n${JSON.stringify(expected)}`,
  );

/** The tree that `read` gives, or its ParseError. Any other error is a fault. */
function outcome(ET, read) {
  try {
    return { tree: shape(read()) };
  } catch (error) {
    if (!(error instanceof ET.ParseError)) throw error;
    return { code: error.code, position: error.position, message: error.message };
  }
}

function bytesOf(ET, root, options) {
  const chunks = [];
  ET.ElementTree(root).write({ write: (chunk) => chunks.push(chunk) }, options);
  return Buffer.concat(chunks);
}

const FAULTS = [
  ...['&', '<', '>', '"', "'", '=', '/', '--', ']]>', '&nbsp;', '&x;', '&#0;', '\0', '\xe9', '\r'],
  ...['</b>', '</a', '<b>', '<u:v u:w=1>', ' on', ' k=1', ' xmlns:p=""', '<!--', '<?', '<![CDATA['],
  ...['<?xml version="1.0"?>', '<!DOCTYPE a>'],
];

/** Puts in the slips that people make, and may damage or cut off the result. */
function breakMarkup(random, file) {
  let bytes = random.chance(0.3) ? damage(random, file) : file;
  for (let times = random.below(4); times > 0; times--) {
    const at = random.below(bytes.length + 1);
    const fault = Buffer.from(random.pick(FAULTS), 'latin1');
    bytes = Buffer.concat([bytes.subarray(0, at), fault, bytes.subarray(at)]);
  }
  return random.chance(0.15) ? bytes.subarray(0, random.below(bytes.length + 1)) : bytes;
}

module.exports = { breakMarkup, bytesOf, outcome, same };
