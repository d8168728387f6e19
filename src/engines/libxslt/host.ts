/** All that the engine imports, which is all that it can do to the world. */
import type { Heap, Pointer } from './heap';

/** What the engine may ask for. These do not throw, so that the C code can free what it holds. */
export interface World {
  /** The bytes at a URL, or `null` if they are refused. */
  read(url: string): Buffer | null;
  refuseWrite(): void;
  /** Takes what one `printf` has written to standard error. */
  print(text: string): void;
}

/** What the imports need of their own instance. */
export interface Guest {
  heap: Heap;
  world(): World;
  /** Copies bytes to memory that the engine will free. */
  store(bytes: Buffer): Pointer;
  startMainThread(control: Pointer): void;
}

/** WASI's numbers. The `__syscall` imports return them negated. */
const ERRNO = { none: 0, denied: 2, badDescriptor: 8, cannotSeek: 70 };
const STANDARD_ERROR = 2;
const WRITE_FLAGS = 0b11;

/** With no catalogs named, libxml2 would look for the system's. */
const ENVIRONMENT = Buffer.from('XML_CATALOG_FILES=\0');

/** Bindings for the package's own JavaScript, threads, and settings of descriptors and time zones. */
const IDLE =
  /^(_embind_register_\w+|_emscripten_thread_mailbox_await|__syscall_(fcntl64|ioctl)|_tzset_js)$/;

/** The pieces of memory that a `readv` or `writev` names. */
function vectors(heap: Heap, list: Pointer, count: number): Buffer[] {
  return Array.from({ length: count }, (_, index) => {
    const start = heap.get(list + 8 * index);
    return heap.bytes.subarray(start, start + heap.get(list + 8 * index + 4));
  });
}

/** libxml2 opens a `file:` URL by its unescaped path, and any other name as it stands. */
function urlOfOpened(name: string): string {
  if (!name.startsWith('/')) return name;
  const path = name.replace(/[%#?\\\s]/g, encodeURIComponent);
  // From the URL of a Windows share, the path keeps the host.
  const hasHost = path.startsWith('//');
  return hasHost ? `file:${path}` : `file://${path}`;
}

function fileImports(guest: Guest): object {
  const { heap } = guest;
  const open = new Map<number, { unread: Buffer }>();
  let lastDescriptor = STANDARD_ERROR;
  const descriptorFor = (file: { unread: Buffer }): number => {
    if (open.size === 0) lastDescriptor = STANDARD_ERROR;
    open.set(++lastDescriptor, file);
    return lastDescriptor;
  };
  const refuseWrite = (): number => {
    guest.world().refuseWrite();
    return -ERRNO.denied;
  };

  return {
    __syscall_openat(_folder: number, name: Pointer, flags: number) {
      if (flags & WRITE_FLAGS) return refuseWrite();
      const unread = guest.world().read(urlOfOpened(heap.string(name)));
      return unread ? descriptorFor({ unread }) : -ERRNO.denied;
    },
    // libxml2 reads through a copy of each descriptor. It would also write to standard output through one.
    __syscall_dup(descriptor: number) {
      const file = open.get(descriptor);
      return file ? descriptorFor(file) : refuseWrite();
    },
    __syscall_mkdirat: refuseWrite,
    __syscall_stat64: () => -ERRNO.denied,
    fd_read(descriptor: number, list: Pointer, count: number, sizeOut: Pointer) {
      const file = open.get(descriptor);
      if (!file) return ERRNO.badDescriptor;
      const before = file.unread.length;
      for (const vector of vectors(heap, list, count))
        file.unread = file.unread.subarray(file.unread.copy(vector));
      heap.set(sizeOut, before - file.unread.length);
      return ERRNO.none;
    },
    fd_seek: () => ERRNO.cannotSeek,
    fd_close: (descriptor: number) => (open.delete(descriptor) ? ERRNO.none : ERRNO.badDescriptor),
    // URLs that are not files come here. It is called like any other import, whatever its name says.
    __asyncjs__fetchBytes(url: Pointer, bytesOut: Pointer, sizeOut: Pointer, statusOut: Pointer) {
      const FORBIDDEN = 403;
      const bytes = guest.world().read(heap.string(url));
      heap.set(bytesOut, bytes ? guest.store(bytes) : 0);
      heap.set(sizeOut, bytes?.length ?? 0);
      heap.set(statusOut, bytes ? 0 : FORBIDDEN);
    },
  };
}

function printImports(guest: Guest): object {
  const { heap } = guest;
  let pieces: Buffer[] = [];
  return {
    fd_write(descriptor: number, list: Pointer, count: number, sizeOut: Pointer) {
      if (descriptor !== STANDARD_ERROR) {
        guest.world().refuseWrite();
        return ERRNO.badDescriptor;
      }
      const piece = Buffer.concat(vectors(heap, list, count));
      heap.set(sizeOut, piece.length);
      if (piece.length > 0) pieces.push(piece);
      // A long printf may take several writes. The last has one vector, or ends in a NULL one.
      const isLast = count === 1 || heap.get(list + 8 * (count - 1)) === 0;
      if (isLast && pieces.length > 0) {
        guest.world().print(Buffer.concat(pieces).toString());
        pieces = [];
      }
      return ERRNO.none;
    },
  };
}

/** The fields of C's `struct tm`, for a clock that is some minutes ahead of UTC. */
function timeFields(seconds: bigint, minutesAhead: number): number[] {
  const DAY = 86_400_000;
  const date = new Date((Number(seconds) + 60 * minutesAhead) * 1000);
  const year = date.getUTCFullYear();
  const dayOfYear = Math.floor((date.getTime() - Date.UTC(year, 0)) / DAY);
  const time = [date.getUTCSeconds(), date.getUTCMinutes(), date.getUTCHours()];
  const day = [date.getUTCDate(), date.getUTCMonth(), year - 1900, date.getUTCDay(), dayOfYear];
  const isSummerTime = 0;
  return [...time, ...day, isSummerTime, 60 * minutesAhead];
}

function clockImports({ heap }: Guest): object {
  return {
    emscripten_date_now: () => Date.now(),
    emscripten_get_now: () => performance.now(),
    clock_time_get(_clock: number, _precision: bigint, nanosecondsOut: Pointer) {
      heap.bytes.writeBigInt64LE(BigInt(Date.now()) * 1_000_000n, nanosecondsOut);
      return ERRNO.none;
    },
    _gmtime_js: (seconds: bigint, out: Pointer) => heap.set(out, ...timeFields(seconds, 0)),
    _localtime_js(seconds: bigint, out: Pointer) {
      const minutesBehind = new Date(Number(seconds) * 1000).getTimezoneOffset();
      heap.set(out, ...timeFields(seconds, -minutesBehind));
    },
  };
}

function processImports(guest: Guest): object {
  const { heap } = guest;
  return {
    memory: heap.memory,
    emscripten_resize_heap(size: number) {
      heap.growTo(size >>> 0);
      return true;
    },
    _emscripten_init_main_thread_js: (control: Pointer) => guest.startMainThread(control),
    environ_sizes_get(countOut: Pointer, sizeOut: Pointer) {
      heap.set(countOut, 1);
      heap.set(sizeOut, ENVIRONMENT.length);
      return ERRNO.none;
    },
    environ_get(listOut: Pointer, textOut: Pointer) {
      heap.set(listOut, textOut);
      ENVIRONMENT.copy(heap.bytes, textOut);
      return ERRNO.none;
    },
  };
}

/** What stands for an import that we do not offer, such as `exit` or starting a thread. */
function standIn(name: string): () => number {
  if (IDLE.test(name)) return () => 0;
  return () => {
    throw new Error(`The engine has stopped, by a call of ${name}.`);
  };
}

export function importsFor(engine: WebAssembly.Module, guest: Guest): WebAssembly.Imports {
  const offered: WebAssembly.ModuleImports = {
    ...fileImports(guest),
    ...printImports(guest),
    ...clockImports(guest),
    ...processImports(guest),
  };
  const imports: WebAssembly.Imports = {};
  for (const { module, name } of WebAssembly.Module.imports(engine))
    (imports[module] ??= {})[name] = offered[name] ?? standIn(name);
  return imports;
}
