/** Where a status line goes. */
export interface Screen {
  write(text: string): void;
  /** The width of a terminal, or undefined for a file or a pipe. */
  columns(): number | undefined;
  /** The time in milliseconds. */
  now(): number;
}

/** A log gets one line in this many milliseconds at most, and each final state. */
const LOG_INTERVAL = 10_000;
const ERASE_LINE = "\r\x1b[K";

/** A line that is redrawn in place on a terminal, and written now and then to a log. */
export class StatusLine {
  #text: string | undefined;
  #logged = false;
  #loggedAt = 0;

  constructor(readonly screen: Screen) {}

  update(text: string): void {
    const columns = this.screen.columns();
    const now = this.screen.now();
    if (this.#text === undefined) this.#loggedAt = now;
    this.#text = text;
    this.#logged = false;
    if (columns !== undefined) {
      // A line that wraps can't be erased. The bar gives way first: the numbers say more.
      const fitting = text.length < columns ? text : text.replace(/[█░]+ +/, "");
      this.screen.write(ERASE_LINE + fitting.slice(0, columns - 1));
    } else if (now - this.#loggedAt >= LOG_INTERVAL) {
      this.screen.write(`${text}\n`);
      this.#logged = true;
      this.#loggedAt = now;
    }
  }

  /** Leaves the latest text standing, so that other output can follow. */
  end(): void {
    if (this.#text === undefined) return;
    if (this.screen.columns() !== undefined) this.screen.write("\n");
    else if (!this.#logged) this.screen.write(`${this.#text}\n`);
    this.#text = undefined;
  }

  /** Prints a message above the line. */
  print(message: string): void {
    const text = this.screen.columns() === undefined ? undefined : this.#text;
    this.screen.write(`${text === undefined ? "" : ERASE_LINE}${message}\n`);
    if (text !== undefined) this.update(text);
  }
}

function writeToStandardError(text: string): void {
  // Synchronous, so that it shows while the thread stays busy.
  let bytes = new TextEncoder().encode(text);
  try {
    while (bytes.length) bytes = bytes.subarray(Deno.stderr.writeSync(bytes));
  } catch {
    // A closed pipe is no reason to lose the work.
  }
}

function terminalColumns(): number | undefined {
  if (!Deno.stderr.isTerminal()) return undefined;
  try {
    return Deno.env.get("TERM") === "dumb" ? undefined : Deno.consoleSize().columns || 80;
  } catch {
    return 80;
  }
}

/** The status line on standard error. Call its `end()` before printing an error that cut work short. */
export const statusLine: StatusLine = new StatusLine({
  write: writeToStandardError,
  columns: terminalColumns,
  now: () => performance.now(),
});
