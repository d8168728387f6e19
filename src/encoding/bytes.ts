/** The operations on bytes that use Node's `Buffer`. The browser build takes `bytes.browser.ts` in its place. */
import { isUtf8 } from 'node:buffer';

const view = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);

export const allocate = (length: number): Uint8Array => Buffer.allocUnsafe(length);

/** Joins the parts. The result is always a copy, even of a single part. */
export const concat = (parts: readonly Uint8Array[]): Uint8Array => Buffer.concat(parts);

export const encodeUtf8 = (text: string): Uint8Array => Buffer.from(text);

export const encodeLatin1 = (text: string): Uint8Array => Buffer.from(text, 'latin1');

/** The text, or `null` if the bytes are not UTF-8. A byte order mark stays. */
export const decodeUtf8 = (bytes: Uint8Array): string | null =>
  isUtf8(bytes) ? view(bytes).toString() : null;

/** The text with these code units. */
export const fromCodeUnits = (units: Uint8Array | Uint16Array): string =>
  view(units).toString(units.BYTES_PER_ELEMENT === 1 ? 'latin1' : 'utf16le');
