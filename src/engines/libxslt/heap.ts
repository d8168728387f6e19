/** The memory of one instance of the engine. */

/** An address in that memory. 0 is C's NULL. */
export type Pointer = number;

const PAGE = 2 ** 16;
export const MEBIBYTE = 2 ** 20;
const AT_FIRST = 16 * MEBIBYTE;
/** It is below 2 GiB, so no address is negative as a signed integer. */
const AT_MOST = 1024 * MEBIBYTE;

export class Heap {
  /** It is shared only because the engine was built for threads. It starts none. */
  readonly memory = new WebAssembly.Memory({
    initial: AT_FIRST / PAGE,
    maximum: AT_MOST / PAGE,
    shared: true,
  });
  /** It is replaced when the memory grows, so do not keep it across a call to the engine. */
  bytes = Buffer.from(this.memory.buffer);

  /** It throws when the memory is full, since C code that is refused memory may go on with less output. */
  growTo(size: number): void {
    if (size > AT_MOST) throw outOfMemory();
    const generous = Math.min(Math.max(size, this.bytes.length * 1.25), AT_MOST);
    this.memory.grow(Math.ceil((generous - this.bytes.length) / PAGE));
    this.bytes = Buffer.from(this.memory.buffer);
  }

  /** Reads an `int` or a pointer. */
  get(at: Pointer): number {
    return this.bytes.readInt32LE(at);
  }

  /** Writes `int`s or pointers, one after another. */
  set(at: Pointer, ...values: number[]): void {
    values.forEach((value, index) => this.bytes.writeInt32LE(value, at + 4 * index));
  }

  /** Reads a C string. NULL is the empty string. */
  string(at: Pointer): string {
    return at ? this.bytes.toString('utf8', at, this.bytes.indexOf(0, at)) : '';
  }
}

export const outOfMemory = (): Error =>
  new RangeError(`The engine is out of memory. It may use ${AT_MOST / MEBIBYTE} MiB.`);
