// `deno run -A relay.ts CONNECTION_FILE`: the kernel that `deno task lab` gives Jupyter. It starts Deno's own, and
// relays the shell channel to it through a queue. Jupyter reaches its other channels directly.
import { join } from "node:path";
import { CellQueue } from "./cell_queue.ts";
import { DENO_KERNEL } from "./kernel.ts";
import { decodeEnvelope, encodeEnvelope, type Envelope, isSigned } from "./messages.ts";
import { readNotebook } from "./notebook.ts";
import { findFreePorts, ZmtpSocket } from "./zmtp.ts";

/** Milliseconds between looks at whether Jupyter still lives. */
const POLL_INTERVAL = 500;

const connection = JSON.parse(await Deno.readTextFile(Deno.args[0]));
const listener = Deno.listen({ hostname: connection.ip, port: connection.shell_port });
const [port] = findFreePorts(1);
const folder = await Deno.makeTempDir({ prefix: "lpsda-kernel-" });
const file = join(folder, "connection.json");
await Deno.writeTextFile(file, JSON.stringify({ ...connection, shell_port: port }), { mode: 0o600 });
const kernel = new Deno.Command(Deno.execPath(), { args: [...DENO_KERNEL, file] }).spawn();
const shell = new ZmtpSocket("DEALER", port);

/** The callback that waits for each reply, by the id of its request. */
const awaitingReply = new Map<string | undefined, (reply: Envelope) => void>();

function ask(request: Envelope): Promise<Envelope> {
  shell.send(encodeEnvelope(request, connection.key));
  return new Promise((resolve) => awaitingReply.set(request.header.msg_id, resolve));
}

async function deliverReplies(): Promise<void> {
  for await (const frames of shell) {
    const reply = decodeEnvelope(frames);
    awaitingReply.get(reply.parent.msg_id)?.(reply);
    awaitingReply.delete(reply.parent.msg_id);
  }
}

const queue = new CellQueue(ask);

/**
 * Answers a request for the kernel's description. Jupyter writes its `language_info` into the notebook, so the answer
 * repeats what the notebook has already, and merely opening the file does not change it.
 */
async function describeKernel(request: Envelope): Promise<Envelope> {
  const reply = await ask(request);
  const notebook = await readNotebook(Deno.env.get("JPY_SESSION_NAME") ?? "").catch(() => undefined);
  const stored = notebook?.metadata.language_info as { name?: string } | undefined;
  if (stored?.name === reply.content.language_info.name) reply.content.language_info = stored;
  return reply;
}

function answer(request: Envelope): Promise<Envelope> {
  if (request.type === "execute_request") return queue.execute(request);
  return request.type === "kernel_info_request" ? describeKernel(request) : ask(request);
}

async function serve(client: ZmtpSocket): Promise<void> {
  for await (const frames of client) {
    if (!isSigned(frames, connection.key)) continue;
    answer(decodeEnvelope(frames)).then((reply) => client.send(encodeEnvelope(reply, connection.key)));
  }
  client.close();
}

function removeConnectionFile(): void {
  try {
    Deno.removeSync(folder, { recursive: true });
  } catch {
    // It has gone already.
  }
}

function endKernel(): void {
  kernel.kill("SIGKILL");
}

kernel.status.then(({ code }) => {
  removeConnectionFile();
  Deno.exit(code);
});
// Jupyter signals the whole process group, so the kernel hears of a stop by itself.
Deno.addSignalListener("SIGINT", () => queue.noteStop());
Deno.addSignalListener("SIGTERM", endKernel);
const jupyter = Deno.ppid;
setInterval(() => Deno.ppid !== jupyter && endKernel(), POLL_INTERVAL);

deliverReplies();
await queue.releaseStop();
removeConnectionFile();
for await (const client of listener) serve(new ZmtpSocket("ROUTER", client));
