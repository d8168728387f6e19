import { splitInstruction } from '../base/node';

const PSEUDO_ATTRIBUTE = /(?<!\S)([^\s="']+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

/** The value of `name="value"` in a PI such as `xml-stylesheet`. As in lxml, references in it stay as typed. */
export function pseudoAttribute(instruction: string, name: string): string | null {
  const matches = [...splitInstruction(instruction)[1].matchAll(PSEUDO_ATTRIBUTE)];
  const found = matches.findLast((match) => match[1] === name);
  return found ? (found[2] ?? found[3]) : null;
}
