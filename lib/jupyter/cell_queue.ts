// Deno's kernel runs every cell that it has been sent, whatever became of those before. This queue hands it one
// at a time, and drops the rest after an error or a stop, as Jupyter asks with `stop_on_error`.
import { type Envelope, makeExecuteRequest } from "./messages.ts";

/** Milliseconds for which a failure is held back, so that the rest of a Run All arrives and is dropped too. */
const FAILURE_DELAY = 300;

const STOP_BUTTON = new URL("../display/stop_button.ts", import.meta.url);
const RELEASE_STOP = `(await import(${JSON.stringify(STOP_BUTTON)})).releaseStop()`;

/** The kernel's whole error for a cell that it cannot parse. It comes only in the reply, which Jupyter does not show. */
export const UNPARSED = "Execution failed";
const THROW_UNPARSED = `throw Object.assign(new SyntaxError("This cell is not valid TypeScript."), {
  stack: "SyntaxError: This cell is not valid TypeScript. Look for a missing bracket, comma or quote.",
})`;

interface Waiting {
  request: Envelope;
  answer(reply: Envelope): void;
}

export class CellQueue {
  readonly #waiting: Waiting[] = [];
  #busy = false;
  /** Whether the stop button was pressed since the kernel was last told to forget it. */
  #stopped = false;

  /** `ask` sends a request to the kernel, and gives its reply. */
  constructor(private readonly ask: (request: Envelope) => Promise<Envelope>) {}

  /** Makes the kernel listen for the stop button, and forget earlier presses. */
  async releaseStop(): Promise<void> {
    this.#stopped = false;
    await this.ask(makeExecuteRequest(RELEASE_STOP, { silent: true }));
  }

  noteStop(): void {
    this.#stopped = true;
  }

  /** The reply to a request to execute a cell, once its turn has come. */
  execute(request: Envelope): Promise<Envelope> {
    const { promise, resolve } = Promise.withResolvers<Envelope>();
    this.#waiting.push({ request, answer: resolve });
    if (!this.#busy) this.#work();
    return promise;
  }

  /** Runs other code under a cell's message id, so that Jupyter gives that cell the outputs and marks it as finished. */
  #runInstead(request: Envelope, code: string): Promise<Envelope> {
    return this.ask({ ...request, content: { ...request.content, code, silent: true } });
  }

  async #work(): Promise<void> {
    this.#busy = true;
    while (this.#waiting.length > 0) {
      if (this.#stopped) await this.releaseStop();
      const { request, answer } = this.#waiting.shift()!;
      const reply = await this.ask(request);
      if (reply.content.evalue === UNPARSED) await this.#runInstead(request, THROW_UNPARSED);
      const failed = reply.content.status === "error" && request.content.stop_on_error !== false;
      const endsQueue = failed || this.#stopped;
      if (endsQueue) await new Promise((resolve) => setTimeout(resolve, FAILURE_DELAY));
      const dropped = endsQueue ? this.#waiting.splice(0) : [];
      answer(reply);
      for (const cell of dropped) {
        cell.answer({ ...await this.#runInstead(cell.request, "undefined"), content: { status: "aborted" } });
      }
    }
    this.#busy = false;
  }
}
