import { formatDuration, formatNumber } from "../../lib/display/format.ts";
import { terminalLine, trackProgress } from "../../lib/display/progress_bar.ts";
import { StatusLine } from "../../lib/display/status_line.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";

/** A bar on a screen of the given width, or on a log, with a clock that the test sets. */
function rig(columns?: number) {
  const state = { time: 0, written: "" };
  const now = (): number => state.time;
  const line = new StatusLine({ write: (text) => state.written += text, columns: () => columns, now });
  const track = trackProgress(undefined, () => terminalLine(line), now);
  const report = (time: number, task: string, done: number, total: number, loss?: number): void => {
    state.time = time;
    track({ task, done, total, loss });
  };
  const visible = (): string[] => state.written.split("\n").map((row) => row.split("\r\x1b[K").at(-1)!);
  return { state, line, report, visible };
}

Deno.test("the time left of a resumed run counts only the work done since", () => {
  const { report, visible } = rig(100);
  report(0, "training", 500, 1000);
  report(10_000, "training", 600, 1000, 0.031234);
  assertEquals(visible(), ["training  ████████████░░░░░░░░  600/1000  loss 0.0312  40 s left"]);
});

Deno.test("a terminal keeps one line a task, redrawn sparingly, with notices above it", () => {
  const { state, line, report, visible } = rig(100);
  for (const [index, task] of ["solving", "solving", "training"].entries()) {
    for (let done = 0; done <= 1000; done++) {
      report(1000 * index + done, task, done, 1000);
      if (index === 2 && done === 500) line.print("note");
    }
    report(1000 * index + 1000, task, 1000, 1000);
  }
  const finished = `  ${"█".repeat(20)}  1000/1000  took 1.0 s`;
  assertEquals(visible(), [`solving${finished}`, `solving${finished}`, "note", `training${finished}`, ""]);
  assert(state.written.split("\r").length < 30);
});

Deno.test("a bar names its data, and cached work is called that", () => {
  const lines: string[] = [];
  const track = trackProgress("a", () => (text) => lines.push(text), () => 0);
  for (const done of [0, 4]) track({ task: "solving", part: "test data", done, cached: done, total: 4 });
  assertEquals(lines, [
    `a: solving test data  ${"░".repeat(20)}  0/4`,
    "a: test data  4 read from the cache",
  ]);
});

Deno.test("a narrow terminal loses the bar, not the numbers", () => {
  const { report, visible } = rig(45);
  report(0, "training", 0, 10);
  report(1000, "training", 5, 10, 0.5);
  assertEquals(visible(), ["training  5/10  loss 0.500  1.0 s left"]);
});

Deno.test("a log gets a plain line every ten seconds, and the last", () => {
  const { state, report } = rig();
  for (let done = 0; done <= 35; done++) report(1000 * done, "training", done, 35);
  assertEquals(state.written.match(/\d+(?=\/35)/g), ["10", "20", "30", "35"]);
  assertMatch(state.written, /^([^\p{Cc}]+\n){4}$/u);
});

Deno.test("numbers and durations round as people write them", () => {
  assertEquals(
    [512, 0.05, 1234.5, 999.7, -1.2345e-7, 2e12, Infinity, NaN].map(formatNumber),
    ["512", "0.0500", "1235", "1000", "-1.23e-7", "2.00e12", "∞", "NaN"],
  );
  assertEquals([0.26, 59.7, 3725, 200_000].map(formatDuration), [
    "0.3 s",
    "1 min 0 s",
    "1 h 2 min",
    "2 d 7 h",
  ]);
});
