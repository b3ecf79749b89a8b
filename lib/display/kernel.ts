/** One output in several media types, of which a notebook shows the richest that it knows. */
export type MediaBundle = Record<string, string>;

/** Returns a function that shows an output on its first call, and replaces it on each later one. */
export function updatableOutput(): (data: MediaBundle) => void {
  const transient = { display_id: crypto.randomUUID() };
  let type = "display_data";
  return (data) => {
    // Another thread sends it, so it arrives even if this one stays busy.
    Deno.jupyter.broadcast(type, { data, metadata: {}, transient });
    type = "update_display_data";
  };
}
