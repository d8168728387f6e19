/** Stands in for `bytes.ts` where there is no `Buffer`. */

export const allocate = (length: number): Uint8Array => new Uint8Array(length);

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const whole = allocate(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export const encodeUtf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

export function encodeLatin1(text: string): Uint8Array {
  const bytes = allocate(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export function decodeUtf8(bytes: Uint8Array): string | null {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch {
    return null;
  }
}

/** Engines limit the arguments of one call, so long texts are built in parts. */
const MOST_ARGUMENTS = 8192;

export function fromCodeUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let at = 0; at < units.length; at += MOST_ARGUMENTS) {
    text += String.fromCharCode(...units.subarray(at, at + MOST_ARGUMENTS));
  }
  return text;
}
