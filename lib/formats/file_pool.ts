// A dataset may have thousands of files. Only those read last stay open, or unpacked in memory.
import { InputError, messageOf } from "../support/errors.ts";
import type { ByteSource } from "./byte_source.ts";
import { damaged } from "./stored_array.ts";

const MAX_OPEN_FILES = 16;
/** Bytes of unpacked data that are kept. The file that is being read may take more. */
const MAX_KEPT_BYTES = 2 ** 28;

/** Something costly that reading a file needs: a descriptor, or unpacked data. */
export interface Resource<T> {
  readonly value: T;
  /** The memory that it takes, if that is much. */
  readonly bytes?: number;
  close?(): void;
}

/** A file that is opened again whenever it is read after the pool has closed it. */
export interface PooledFile extends ByteSource {
  readonly path: string;
  /** Returns a function that gives the resource, and that calls `acquire` only if the pool no longer has it. */
  keep<T>(acquire: () => Resource<T>): () => T;
}

function statRegularFile(path: string): Deno.FileInfo {
  const info = Deno.statSync(path);
  if (info.isFile) return info;
  throw new InputError(`It is ${info.isDirectory ? "a folder, not a" : "not a regular"} file.`);
}

function explainingFailure<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof Deno.errors.NotFound) throw new InputError("There is no such file.");
    throw new InputError(`It cannot be read: ${messageOf(error)}.`);
  }
}

function readBytes(file: Deno.FsFile, start: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  if (length) file.seekSync(start, Deno.SeekMode.Start);
  for (let done = 0; done < length;) {
    const count = file.readSync(bytes.subarray(done));
    if (!count) throw damaged("it shrank while it was read");
    done += count;
  }
  return bytes;
}

/** The files of one dataset. */
export class FilePool {
  /** By file, its resources by the function that acquired them. The file that was read longest ago comes first. */
  readonly #kept = new Map<PooledFile, Map<unknown, Resource<unknown>>>();
  #bytes = 0;

  add(path: string): PooledFile {
    const { size, mtime } = explainingFailure(() => statRegularFile(path));
    const requireUnchanged = (): void => {
      const now = explainingFailure(() => statRegularFile(path));
      if (now.size === size && now.mtime?.getTime() === mtime?.getTime()) return;
      throw new InputError("It has changed since it was opened. Start again once nothing writes to it.");
    };
    const file: PooledFile = {
      path,
      size,
      read: (start, length) => readBytes(descriptor(), start, Math.max(0, Math.min(length, size - start))),
      keep: (acquire) => () => this.#use(file, acquire, requireUnchanged),
    };
    const descriptor = file.keep(() => {
      const value = explainingFailure(() => Deno.openSync(path));
      return { value, close: () => value.close() };
    });
    return file;
  }

  close(): void {
    for (const file of this.#kept.keys()) this.#release(file);
  }

  #use<T>(file: PooledFile, acquire: () => Resource<T>, requireUnchanged: () => void): T {
    const resources = this.#kept.get(file) ?? new Map<unknown, Resource<unknown>>();
    this.#kept.delete(file);
    this.#kept.set(file, resources);
    if (!resources.has(acquire)) {
      requireUnchanged();
      const resource = acquire();
      resources.set(acquire, resource);
      this.#bytes += resource.bytes ?? 0;
      for (const oldest of this.#kept.keys()) {
        if (oldest === file || (this.#kept.size <= MAX_OPEN_FILES && this.#bytes <= MAX_KEPT_BYTES)) break;
        this.#release(oldest);
      }
    }
    return resources.get(acquire)!.value as T;
  }

  #release(file: PooledFile): void {
    for (const resource of this.#kept.get(file)!.values()) {
      this.#bytes -= resource.bytes ?? 0;
      resource.close?.();
    }
    this.#kept.delete(file);
  }
}
