import { fileURLToPath } from "node:url";
import type * as Library from "npm:h5wasm@0.10.3/node";

export type Hdf5 = typeof Library;
export type { Dataset, Group, Metadata, Reference } from "npm:h5wasm@0.10.3/node";

let loading: Promise<Hdf5> | undefined;

/** The HDF5 library, loaded on first use, and set to throw its errors rather than print them. */
export function loadHdf5(): Promise<Hdf5> {
  return loading ??= import("npm:h5wasm@0.10.3/node").then(async (library) => {
    (await library.ready).activate_throwing_error_handler();
    return library;
  });
}

/** The compressions that need a plugin: LZF, bzip2, Blosc, LZ4 and Zstandard. */
export const PLUGIN_FILTERS: readonly number[] = [32000, 307, 32001, 32004, 32015];

let plugging: Promise<void> | undefined;

/**
 * Tells the library where the plugins are, which are fetched on first use. Later releases of the plugins name an
 * older h5wasm as a peer, and without a lock file Deno then looks for them in a folder that it has not made.
 */
export function loadPlugins(): Promise<void> {
  return plugging ??= import("npm:h5wasm-plugins@0.0.3/index.mjs").then(async ({ base_url }) => {
    (await loadHdf5()).Module.insert_plugin_search_path(fileURLToPath(`${base_url}/plugins`), 0);
  });
}

/** The innermost cause in one of the library's error stacks. */
export function hdf5Cause(error: unknown): string {
  const stack = error instanceof Error ? error.message : "unreadable structure";
  return [...stack.matchAll(/#\d+: .*?\(\): (.*)/g)].at(-1)?.[1] ?? stack.split("\n")[0];
}

/** The part of Emscripten's file system that is needed here. */
interface FileSystem {
  fstat(descriptor: number): object;
  streams: (object | null)[];
  close(stream: object): void;
}

/** The library's reference to a dataset, unless it had to follow a link into another file to find it. */
export function referWithinFile(library: Hdf5, { file_id, path }: Library.Dataset): Uint8Array | undefined {
  const system = library.FS as unknown as FileSystem, { fstat } = system;
  let openedAnother = false;
  system.fstat = (descriptor) => {
    openedAnother = true;
    return fstat(descriptor);
  };
  try {
    const reference = Uint8Array.from(library.Module.create_object_reference(file_id, path));
    return openedAnother ? undefined : reference;
  } finally {
    system.fstat = fstat;
  }
}

let opened = 0;

/**
 * Opens a file for reading. An error inside the library skips its own clean-up, which leaves a damaged file open,
 * and its cached contents would then answer for a repaired file of the same inode. So each opening gets an inode
 * number of its own, and `close` releases the descriptor where the library does not.
 */
export function openForReading(library: Hdf5, path: string): { root: Library.Group; close(): void } {
  const system = library.FS as unknown as FileSystem, { fstat } = system;
  const streams = new Set<object | null>();
  let file: Library.File | undefined;
  const close = (): void => {
    try {
      file?.close();
    } catch { /* Nothing was written, and the damage has been reported already. */ }
    for (const stream of streams) if (stream && system.streams.includes(stream)) system.close(stream);
  };
  system.fstat = (asked) => {
    streams.add(system.streams[asked]);
    return Object.assign(fstat(asked), { dev: 0, ino: ++opened });
  };
  try {
    return { root: file = new library.File(path, "r"), close };
  } catch (error) {
    close();
    throw error;
  } finally {
    system.fstat = fstat;
  }
}
