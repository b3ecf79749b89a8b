/** Whether this code runs in the `deno jupyter` kernel. Elsewhere, reading `Deno.jupyter` throws. */
export function inNotebook(): boolean {
  try {
    return Deno.jupyter !== undefined;
  } catch {
    return false;
  }
}
