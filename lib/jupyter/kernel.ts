// A client of the real `deno jupyter` kernel.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { messageOf } from "../support/errors.ts";
import {
  decodeEnvelope,
  encodeEnvelope,
  type Envelope,
  makeExecuteRequest,
  makeRequest,
  type Message,
} from "./messages.ts";
import { findFreePorts, LOOPBACK, ZmtpSocket } from "./zmtp.ts";

export type { Message };

const START_TIMEOUT = 60_000;
/** Milliseconds between looks at whether the kernel still lives. */
const POLL_INTERVAL = 100;
/** Milliseconds for a kernel whose connection broke to end, and so to tell why. */
const LAST_WORDS = 2000;
const START_ATTEMPTS = 3;
const CHANNELS = ["shell", "iopub", "stdin", "control", "hb"] as const;

/** Our end of its standard input closes however we die, even by SIGKILL; the kernel then follows. */
const EXIT_WITH_PARENT = "void Deno.stdin.readable.pipeTo(new WritableStream()).finally(() => Deno.exit())";

/** The arguments of Deno that start its kernel, when followed by a connection file. */
export const DENO_KERNEL: readonly string[] = ["jupyter", "--kernel", "--conn"];
/** The same for that kernel behind our relay. */
export const RELAYED_KERNEL: readonly string[] = [
  "run",
  "-A",
  "--no-config",
  fileURLToPath(new URL("./relay.ts", import.meta.url)),
];

export class KernelDied extends Error {
  override name = "KernelDied";
}

export class Kernel implements AsyncDisposable {
  readonly #key = crypto.randomUUID();
  readonly #shell: ZmtpSocket;
  readonly #iopub: ZmtpSocket;
  readonly #process: Deno.ChildProcess;
  /** What the process itself prints, as against its cells. */
  readonly #log: Promise<string>;
  #status: Deno.CommandStatus | undefined;

  private constructor(
    folder: string,
    connectionFile: string,
    command: readonly string[],
    readonly signal?: AbortSignal,
  ) {
    const ports = Object.fromEntries(
      findFreePorts(CHANNELS.length).map((port, i) => [`${CHANNELS[i]}_port`, port]),
    );
    const connection = {
      ...ports,
      ip: LOOPBACK,
      transport: "tcp",
      key: this.#key,
      signature_scheme: "hmac-sha256",
    };
    Deno.writeTextFileSync(connectionFile, JSON.stringify(connection), { mode: 0o600 });
    this.#process = new Deno.Command(Deno.execPath(), {
      args: [...command, connectionFile],
      cwd: folder,
      env: { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1" },
      stdin: "piped",
      stdout: "null",
      stderr: "piped",
    }).spawn();
    this.#process.status.then((status) => this.#status = status);
    this.#log = new Response(this.#process.stderr).text();
    this.#shell = new ZmtpSocket("DEALER", ports.shell_port);
    this.#iopub = new ZmtpSocket("SUB", ports.iopub_port);
  }

  /** Starts a kernel that works in `folder`. Aborting `signal` makes whatever waits for it reject. */
  static async start(
    folder: string,
    signal?: AbortSignal,
    command: readonly string[] = DENO_KERNEL,
  ): Promise<Kernel> {
    for (let attempt = 1;; attempt++) {
      const temporary = await Deno.makeTempDir({ prefix: "lpsda-kernel-" });
      let kernel: Kernel | undefined;
      try {
        kernel = new Kernel(folder, join(temporary, "connection.json"), command, signal);
        await kernel.#connect();
        return kernel;
      } catch (error) {
        await kernel?.[Symbol.asyncDispose]();
        // Another program can take a port between our choosing it and the kernel's binding it.
        if (!(error instanceof KernelDied) || attempt === START_ATTEMPTS) throw error;
      } finally {
        await Deno.remove(temporary, { recursive: true });
      }
    }
  }

  /** Runs a cell, and yields all that the kernel publishes for it. */
  async *execute(code: string): AsyncGenerator<Message> {
    // The kernel can report "idle" before a cell's last output. Outputs keep their order, so a marker
    // published by a second request shows when they have all come.
    this.#send(makeExecuteRequest(code));
    yield* this.#readToMarker();
    // An interrupted or untranspilable cell is reported in the reply alone.
    const reply = await this.#reply();
    await this.#reply();
    yield reply;
  }

  /** Sends all cells at once, as Run All does. Gives their replies, and what was published for each. */
  async executeAll(cells: readonly string[]): Promise<{ reply: Message; published: Message[] }[]> {
    const requests = cells.map((code) => makeExecuteRequest(code, { stopOnError: true }));
    requests.forEach((request) => this.#send(request));
    const replies: Message[] = [];
    while (replies.length < cells.length) replies.push(await this.#reply());
    const published = await Array.fromAsync(this.#readToMarker());
    await this.#reply();
    return requests.map(({ header }, i) => ({
      reply: replies[i],
      published: published.filter(({ parent }) => parent.msg_id === header.msg_id),
    }));
  }

  async *#readToMarker(): AsyncGenerator<Envelope> {
    const marker = crypto.randomUUID();
    const code = `void Deno.jupyter.broadcast("comm_msg", { comm_id: "${marker}", data: {} })`;
    this.#send(makeExecuteRequest(code, { silent: true }));
    while (true) {
      const message = await this.#receive();
      if (message?.content.comm_id === marker) return;
      if (message) yield message;
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#shell.close();
    this.#iopub.close();
    this.#kill();
    await this.#process.status;
    await this.#process.stdin.close().catch(() => {});
  }

  #kill(): void {
    try {
      this.#process.kill("SIGKILL");
    } catch {
      // It has ended already.
    }
  }

  async #connect(): Promise<void> {
    // A subscriber misses what is published before it has joined, so ask until something is heard.
    const deadline = performance.now() + START_TIMEOUT;
    do {
      if (performance.now() > deadline) throw new Error("The Deno kernel did not answer within a minute.");
      this.#send(makeRequest("kernel_info_request", {}));
    } while (!await this.#receive());
    await Array.fromAsync(this.execute(EXIT_WITH_PARENT));
  }

  #send(request: Envelope): void {
    this.#shell.send(encodeEnvelope(request, this.#key));
  }

  async #reply(): Promise<Message> {
    while (true) {
      const message = await this.#receive(this.#shell);
      if (message?.type === "execute_reply") return message;
    }
  }

  /** The next message, or nothing if none comes soon. */
  async #receive(socket: ZmtpSocket = this.#iopub): Promise<Envelope | undefined> {
    this.signal?.throwIfAborted();
    const frames = await socket.receive(POLL_INTERVAL).catch((error) => this.#reportDeath(messageOf(error)));
    if (frames) return decodeEnvelope(frames);
    this.signal?.throwIfAborted();
    return this.#status && await this.#reportDeath();
  }

  async #reportDeath(connectionError?: string): Promise<never> {
    let cause: string | undefined;
    const timer = setTimeout(() => {
      cause = connectionError;
      this.#kill();
    }, LAST_WORDS);
    const { signal, code } = await this.#process.status;
    clearTimeout(timer);
    // Ctrl-C in a terminal reaches the kernel too.
    this.signal?.throwIfAborted();
    const log = (await this.#log).split("\n").filter((line) => line && !line.includes("is unstable"));
    cause ??= signal ?? `exit code ${code}`;
    throw new KernelDied([`The kernel died (${cause}).`, ...log.slice(-20)].join("\n"));
  }
}
