import { inNotebook } from "../support/in_notebook.ts";
import type { Progress, WorkOptions } from "../support/progress.ts";
import { formatDuration, formatNumber, oneLine } from "./format.ts";
import { updatableOutput } from "./kernel.ts";
import { escapeMarkdown } from "./prose.ts";
import { type StatusLine, statusLine } from "./status_line.ts";
import { stopButtonSignal } from "./stop_button.ts";

const BAR_WIDTH = 20;
/** Milliseconds between redraws. */
const INTERVAL = 200;

type Draw = (text: string, finished: boolean) => void;

/** A task under way. Its speed counts from its first report, so a resumed run is timed rightly too. */
interface Task {
  firstDone: number;
  startedAt: number;
  drawnAt: number;
  latest: Progress;
  draw: Draw;
}

function describe(label: string | undefined, task: Task, now: number): string {
  const { task: name, part, done, cached = 0, total, loss } = task.latest;
  const prefix = label ? `${label}: ` : "";
  if (cached > 0 && cached === total) {
    return oneLine(`${prefix}${part ?? name}  ${total} read from the cache`);
  }
  const share = total > 0 ? Math.min(1, Math.max(0, done / total)) : 1;
  const seconds = (now - task.startedAt) / 1000;
  const advance = done - cached - task.firstDone;
  const parts = [
    oneLine(prefix + (part ? `${name} ${part}` : name)),
    "█".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░"),
    `${Math.floor(done)}/${total}`,
  ];
  if (loss !== undefined) parts.push(`loss ${formatNumber(loss)}`);
  if (cached > 0) parts.push(`${cached} from the cache`);
  if (advance > 0 && done >= total) parts.push(seconds < 0.1 ? "done" : `took ${formatDuration(seconds)}`);
  else if (advance > 0) parts.push(`${formatDuration(seconds * (total - done) / advance)} left`);
  return parts.join("  ");
}

/** Turns reports into throttled lines of text. `newLine` is called once for each task. */
export function trackProgress(
  label: string | undefined,
  newLine: () => Draw,
  clock: () => number = () => performance.now(),
): (progress: Progress) => void {
  const tasks = new Map<string, Task>();
  return (progress) => {
    const now = clock();
    const finished = progress.done >= progress.total;
    let task = tasks.get(progress.task);
    if (!task || progress.done < task.latest.done || progress.total !== task.latest.total) {
      const firstDone = progress.done;
      task = { firstDone, startedAt: now, drawnAt: -Infinity, latest: progress, draw: newLine() };
      tasks.set(progress.task, task);
    } else if (task.latest.done >= task.latest.total) return;
    task.latest = { ...progress, loss: progress.loss ?? task.latest.loss };
    if (!finished && now - task.drawnAt < INTERVAL) return;
    task.drawnAt = now;
    task.draw(describe(label, task, now), finished);
  };
}

export function terminalLine(line: StatusLine): Draw {
  return (text, finished) => {
    line.update(text);
    if (finished) line.end();
  };
}

export function notebookLine(): Draw {
  // Plain text shows in every viewer and theme, and in a notebook that is not trusted.
  const output = updatableOutput();
  return (text) => output({ "text/plain": text });
}

/** Shows a notice in a notebook as a paragraph. On standard error it would be red, like a failure. */
export function showNotice(message: string): void {
  const data = { "text/markdown": `*Note:* ${escapeMarkdown(message)}`, "text/plain": `Note: ${message}` };
  Deno.jupyter.broadcast("display_data", { data, metadata: {}, transient: {} });
}

/**
 * A progress bar with the loss and the time left, to spread into the options of any long call. It updates in
 * place, in a notebook or on a terminal's standard error; a log gets a line every ten seconds. A notebook shows
 * a bar by default. Use this there to label the bar, or to get the stop button's `signal` for a loop of your own.
 *
 * @example
 * ```ts
 * import { progressBar } from "@lpsda/lpsda/plot";
 *
 * const bar = progressBar("mine"); // or: await generate({ equation: "kdv", samples: 64, ...progressBar() })
 * for (let done = 0; done <= 3; done++) bar.onProgress({ task: "counting", done, total: 3 });
 * ```
 * @param label Goes before the name of each task.
 */
export function progressBar(
  label?: string,
): Required<Pick<WorkOptions, "onProgress" | "onNotice">> & WorkOptions {
  if (!inNotebook()) {
    return {
      onProgress: trackProgress(label, () => terminalLine(statusLine)),
      onNotice: (message) => statusLine.print(message),
    };
  }
  let signal = stopButtonSignal();
  let track = trackProgress(label, notebookLine);
  return {
    onProgress: (progress) => track(progress),
    onNotice: showNotice,
    // A getter, so that a bar kept in a variable works again after a stop, on a new line.
    get signal(): AbortSignal {
      if (signal.aborted) {
        signal = stopButtonSignal();
        track = trackProgress(label, notebookLine);
      }
      return signal;
    },
  };
}
