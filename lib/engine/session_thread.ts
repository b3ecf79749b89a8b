import type { Session, SessionPlan } from "./session.ts";
import type { Loan, Reply, Request } from "./session_worker.ts";

function lend(array: Float32Array): Loan {
  const start = Deno.UnsafePointer.value(Deno.UnsafePointer.of(array.buffer as ArrayBuffer));
  return [start + BigInt(array.byteOffset), array.length];
}

/** A worker that holds sessions. It lives only while one is open, and takes one request at a time. */
export class SessionThread {
  private worker?: Worker;
  private opened = 0;
  private live = 0;
  /** The last request that was made, whether it failed or not. */
  private queue: Promise<unknown> = Promise.resolve();
  /** Arrays that the worker may be reading. Holding them keeps them from the garbage collector. */
  private readonly lent = new Set<readonly Float32Array[]>();

  async open(plan: SessionPlan): Promise<Session> {
    const session = this.opened++;
    this.live++;
    try {
      await this.ask({ kind: "open", session, plan });
    } catch (error) {
      this.leave();
      throw error;
    }
    return {
      run: (inputs) => {
        this.lent.add(inputs);
        return this.ask({ kind: "run", session, inputs: inputs.map(lend) }).finally(() =>
          this.lent.delete(inputs)
        );
      },
      release: async () => {
        await this.ask({ kind: "release", session }).finally(() => this.leave());
      },
    };
  }

  private leave(): void {
    if (--this.live > 0) return;
    this.worker?.terminate();
    this.worker = undefined;
  }

  private ask(request: Request): Promise<Float32Array[]> {
    const reply = this.queue.then(() => this.send(request));
    this.queue = reply.catch(() => {});
    return reply;
  }

  private send(request: Request): Promise<Float32Array[]> {
    const worker = this.worker ??= new Worker(new URL("./session_worker.ts", import.meta.url), {
      type: "module",
    });
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<Reply>) =>
        "results" in data ? resolve(data.results) : reject(new Error(data.error));
      worker.onerror = (event) => {
        event.preventDefault();
        // It is gone, and would never answer another request.
        this.worker = undefined;
        reject(new Error(`A thread of the engine failed: ${event.message}. Try threads: 1.`));
      };
      worker.postMessage(request);
    });
  }
}
