import { concat, decodeUtf8, fromCodeUnits } from './bytes';

/** What a piece of input decodes to. With `invalid`, bad bytes come right after the text. */
export interface Decoded {
  text: string;
  invalid: boolean;
}

/** Decodes bytes that are cut anywhere, and never replaces a bad one. */
export interface ByteDecoder {
  write(bytes: Uint8Array): Decoded;
  /** How many bytes at the end of the input so far are only the start of a character. */
  unfinished(): number;
}

const NO_BYTES: Uint8Array = new Uint8Array(0);

/** A decoder that holds back the bytes of an unfinished character until the rest comes. */
export function wholeCharacterDecoder(
  unfinished: (bytes: Uint8Array) => number,
  decode: (bytes: Uint8Array) => Decoded,
): ByteDecoder {
  let held = NO_BYTES;
  return {
    write(piece) {
      const bytes = held.length > 0 ? concat([held, piece]) : piece;
      const whole = bytes.length - unfinished(bytes);
      // A copy, because the caller may fill its buffer again.
      held = whole < bytes.length ? concat([bytes.subarray(whole)]) : NO_BYTES;
      return decode(bytes.subarray(0, whole));
    },
    unfinished: () => held.length,
  };
}

function unfinishedUtf8(bytes: Uint8Array): number {
  for (let count = 1; count <= 3 && count <= bytes.length; count++) {
    const byte = bytes[bytes.length - count];
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return count < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? count : 0;
  }
  return 0;
}

/** The text before the first bad bytes. A binary search finds the longest start that is valid. */
function validStartOfUtf8(bytes: Uint8Array): string {
  const decodeStart = (end: number): string | null =>
    decodeUtf8(bytes.subarray(0, end - unfinishedUtf8(bytes.subarray(0, end))));
  let [valid, invalid] = [0, bytes.length];
  while (invalid - valid > 1) {
    const middle = (valid + invalid) >> 1;
    if (decodeStart(middle) === null) invalid = middle;
    else valid = middle;
  }
  return decodeStart(valid) as string;
}

export function utf8Decoder(): ByteDecoder {
  return wholeCharacterDecoder(unfinishedUtf8, (bytes) => {
    const text = decodeUtf8(bytes);
    return { text: text ?? validStartOfUtf8(bytes), invalid: text === null };
  });
}

export const dataViewOf = ({ buffer, byteOffset, byteLength }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, byteLength);

/** The text before the offset `fault`, or all of it if that is -1. */
export function decodedUpTo(text: string, fault: number): Decoded {
  return fault < 0 ? { text, invalid: false } : { text: text.slice(0, fault), invalid: true };
}

export function utf16Decoder(bigEndian: boolean): ByteDecoder {
  const unfinished = (bytes: Uint8Array): number => {
    const odd = bytes.length % 2;
    const highByte = bytes[bytes.length - odd - (bigEndian ? 2 : 1)];
    return highByte >= 0xd8 && highByte <= 0xdb ? odd + 2 : odd;
  };
  return wholeCharacterDecoder(unfinished, (bytes) => {
    const view = dataViewOf(bytes);
    const units = new Uint16Array(bytes.length / 2);
    for (let at = 0; at < units.length; at++) units[at] = view.getUint16(2 * at, !bigEndian);
    const text = fromCodeUnits(units);
    return decodedUpTo(text, text.search(/\p{Surrogate}/u));
  });
}

/** For an encoding whose bytes are the code points below `limit`. */
export function latin1Decoder(limit: number): ByteDecoder {
  return {
    write(bytes) {
      const text = fromCodeUnits(bytes);
      return decodedUpTo(text, limit > 0xff ? -1 : text.search(/\P{ASCII}/u));
    },
    unfinished: () => 0,
  };
}

export function utf32Decoder(bigEndian: boolean): ByteDecoder {
  const decode = (bytes: Uint8Array): Decoded => {
    const view = dataViewOf(bytes);
    let text = '';
    for (let at = 0; at < bytes.length; at += 4) {
      const code = view.getUint32(at, !bigEndian);
      if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return { text, invalid: true };
      text += String.fromCodePoint(code);
    }
    return { text, invalid: false };
  };
  return wholeCharacterDecoder((bytes) => bytes.length % 4, decode);
}
