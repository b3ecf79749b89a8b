import type * as Library from "npm:h5wasm@0.10.3/node";

export type Hdf5 = typeof Library;
export type { Dataset, Group, Metadata } from "npm:h5wasm@0.10.3/node";

let loading: Promise<Hdf5> | undefined;

/** The HDF5 library, loaded on first use, and set to throw its errors rather than print them. */
export function loadHdf5(): Promise<Hdf5> {
  return loading ??= import("npm:h5wasm@0.10.3/node").then(async (library) => {
    (await library.ready).activate_throwing_error_handler();
    return library;
  });
}

/** The innermost cause in one of the library's error stacks. */
export function hdf5Cause(error: unknown): string {
  const stack = error instanceof Error ? error.message : "unreadable structure";
  return [...stack.matchAll(/#\d+: .*?\(\): (.*)/g)].at(-1)?.[1] ?? stack.split("\n")[0];
}
