import { joined, type Notebook } from "./notebook.ts";

const DURATION_LINE = /^\*Running every cell takes .*\*$/m;

function describeRoughly(seconds: number): string {
  if (seconds < 55) return `${Math.max(10, 10 * Math.round(seconds / 10))} seconds`;
  const minutes = Math.round(seconds / 60);
  return minutes === 1 ? "a minute" : `${minutes} minutes`;
}

/** Says under a notebook's title how long its run took. Without `add`, only a line that is there is refreshed. */
export function stateDuration(notebook: Notebook, seconds: number, cores: number, add: boolean): void {
  const [top] = notebook.cells;
  if (top?.cell_type !== "markdown") return;
  const machine = cores === 1 ? "one core" : `${cores} cores`;
  const line = `*Running every cell takes about ${describeRoughly(seconds)} on ${machine}.*`;
  const text = joined(top.source);
  if (DURATION_LINE.test(text)) top.source = text.replace(DURATION_LINE, line);
  else if (add) top.source = text.replace(/^# .*/, `$&\n\n${line}`);
}
