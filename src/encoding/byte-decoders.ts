import { isAscii, isUtf8 } from 'node:buffer';

/** What a piece of input decodes to. With `invalid`, bad bytes come right after the text. */
export interface Decoded {
  text: string;
  invalid: boolean;
}

/** Decodes bytes that are cut anywhere, and never replaces a bad one. */
export interface ByteDecoder {
  write(bytes: Buffer): Decoded;
  /** How many bytes at the end of the input so far are only the start of a character. */
  unfinished(): number;
}

const NO_BYTES = Buffer.alloc(0);

/** A decoder that holds back the bytes of an unfinished character until the rest comes. */
export function holdingBack(
  unfinished: (bytes: Buffer) => number,
  decode: (bytes: Buffer) => Decoded,
): ByteDecoder {
  let held = NO_BYTES;
  return {
    write(piece) {
      const bytes = held.length > 0 ? Buffer.concat([held, piece]) : piece;
      const whole = bytes.length - unfinished(bytes);
      // A copy, because the caller may fill its buffer again.
      held = whole < bytes.length ? Buffer.from(bytes.subarray(whole)) : NO_BYTES;
      return decode(bytes.subarray(0, whole));
    },
    unfinished: () => held.length,
  };
}

function unfinishedUtf8(bytes: Buffer): number {
  for (let count = 1; count <= 3 && count <= bytes.length; count++) {
    const byte = bytes[bytes.length - count];
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return count < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? count : 0;
  }
  return 0;
}

function decodeUtf8(bytes: Buffer): Decoded {
  const text = bytes.toString();
  if (isUtf8(bytes)) return { text, invalid: false };
  // The first U+FFFD that the input does not really spell stands for the bad bytes.
  const replacement = Buffer.from('\uFFFD');
  let offset = 0;
  let valid = '';
  for (const part of text.split('\uFFFD')) {
    valid += part;
    offset += Buffer.byteLength(part);
    if (!replacement.equals(bytes.subarray(offset, (offset += replacement.length)))) break;
    valid += '\uFFFD';
  }
  return { text: valid, invalid: true };
}

export function utf8Decoder(): ByteDecoder {
  return holdingBack(unfinishedUtf8, decodeUtf8);
}

export function upTo(text: string, fault: number): Decoded {
  return fault < 0 ? { text, invalid: false } : { text: text.slice(0, fault), invalid: true };
}

export function utf16Decoder(bigEndian: boolean): ByteDecoder {
  const unfinished = (bytes: Buffer): number => {
    const odd = bytes.length % 2;
    const highByte = bytes[bytes.length - odd - (bigEndian ? 2 : 1)];
    return highByte >= 0xd8 && highByte <= 0xdb ? odd + 2 : odd;
  };
  return holdingBack(unfinished, (bytes) => {
    const text = (bigEndian ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
    return upTo(text, text.search(/\p{Surrogate}/u));
  });
}

/** For an encoding whose bytes are the code points below `limit`. */
export function latin1Decoder(limit: number): ByteDecoder {
  return {
    write(bytes) {
      const fits = limit > 0xff || isAscii(bytes);
      return upTo(bytes.toString('latin1'), fits ? -1 : bytes.findIndex((byte) => byte >= limit));
    },
    unfinished: () => 0,
  };
}

export function utf32Decoder(bigEndian: boolean): ByteDecoder {
  const decode = (bytes: Buffer): Decoded => {
    let text = '';
    for (let at = 0; at < bytes.length; at += 4) {
      const code = bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
      if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return { text, invalid: true };
      text += String.fromCodePoint(code);
    }
    return { text, invalid: false };
  };
  return holdingBack((bytes) => bytes.length % 4, decode);
}
