/** Reads the value of a `--var-file`. */
import { closeSync, openSync } from 'node:fs';
import { readSome } from '../core';
import { causeOf } from './failures';
import { labelOf, STANDARD_INPUT } from './output';

/** The decoder drops a byte order mark. */
function readText(file: string): string {
  const descriptor = file === STANDARD_INPUT ? 0 : openSync(file, 'r');
  const [decoder, buffer] = [new TextDecoder('utf-8', { fatal: true }), Buffer.alloc(65_536)];
  let text = '';
  for (let piece; (piece = readSome(descriptor, buffer)).length > 0;)
    text += decoder.decode(piece, { stream: true });
  if (file !== STANDARD_INPUT) closeSync(descriptor);
  return text + decoder.decode();
}

export function readVariable(file: string): string {
  try {
    return readText(file).replaceAll('\r\n', '\n').replace(/\n$/, '');
  } catch (error) {
    throw new Error(`--var-file cannot read ${labelOf(file)}: ${causeOf(error)}`, { cause: error });
  }
}
