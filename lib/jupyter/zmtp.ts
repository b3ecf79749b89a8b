// ZeroMQ's protocol, version 3.0 without encryption: https://rfc.zeromq.org/spec/23/
// It runs on Deno's own TCP. The native zeromq package waits on libuv's polling, which Deno lacks on Windows.
import { Buffer } from "node:buffer";

export const LOOPBACK = "127.0.0.1";

const GREETING_SIZE = 64;
const FLAGS = { more: 1, long: 2, command: 4 };
const SUBSCRIBE_TO_ALL = Uint8Array.of(1);
/** Milliseconds between attempts to reach a peer that does not listen yet. */
const RETRY = 50;

function greeting(): Uint8Array {
  const bytes = Buffer.alloc(GREETING_SIZE);
  bytes[0] = 0xff;
  bytes.set([0x7f, 3, 0], 9);
  bytes.write("NULL", 12);
  return bytes;
}

function encodeFrame(body: Uint8Array, flags: number): Uint8Array {
  if (body.length < 256) return Buffer.concat([Uint8Array.of(flags, body.length), body]);
  const header = Buffer.alloc(9, flags | FLAGS.long);
  header.writeBigUInt64BE(BigInt(body.length), 1);
  return Buffer.concat([header, body]);
}

function encodeMessage(parts: readonly Uint8Array[]): Uint8Array {
  return Buffer.concat(parts.map((part, i) => encodeFrame(part, i < parts.length - 1 ? FLAGS.more : 0)));
}

function readyCommand(type: string): Uint8Array {
  // Each name and value follows its length.
  const body = [
    Buffer.from("\x05READY\x0bSocket-Type"),
    Uint8Array.of(0, 0, 0, type.length),
    Buffer.from(type),
  ];
  return encodeFrame(Buffer.concat(body), FLAGS.command);
}

async function readExactly(connection: Deno.Conn, size: number): Promise<Buffer> {
  const bytes = Buffer.alloc(size);
  for (let filled = 0; filled < size;) {
    const count = await connection.read(bytes.subarray(filled));
    if (count === null) throw new Error("The connection was closed.");
    filled += count;
  }
  return bytes;
}

async function writeAll(connection: Deno.Conn, bytes: Uint8Array): Promise<void> {
  for (let sent = 0; sent < bytes.length;) sent += await connection.write(bytes.subarray(sent));
}

async function readFrame(connection: Deno.Conn): Promise<{ flags: number; body: Buffer }> {
  const [flags] = await readExactly(connection, 1);
  const size = flags & FLAGS.long
    ? Number((await readExactly(connection, 8)).readBigUInt64BE())
    : (await readExactly(connection, 1))[0];
  return { flags, body: await readExactly(connection, size) };
}

async function shakeHands(connection: Deno.Conn, type: string): Promise<void> {
  await writeAll(connection, greeting());
  const answer = await readExactly(connection, GREETING_SIZE);
  if (answer[0] !== 0xff || answer[10] < 3) throw new Error("The peer does not speak ZMTP 3.");
  await writeAll(connection, readyCommand(type));
  const { body } = await readFrame(connection);
  if (body.toString("latin1", 1, 6) !== "READY") throw new Error("The peer refused the handshake.");
  if (type === "SUB") await writeAll(connection, encodeMessage([SUBSCRIBE_TO_ALL]));
}

/** Ports on loopback that nothing listens on at this moment. */
export function findFreePorts(count: number): number[] {
  const listeners = Array.from({ length: count }, () => Deno.listen({ hostname: LOOPBACK, port: 0 }));
  const ports = listeners.map(({ addr }) => addr.port);
  for (const listener of listeners) listener.close();
  return ports;
}

/** A socket to one peer. It connects in the background, and keeps what arrives until it is taken. */
export class ZmtpSocket {
  readonly #inbox: string[][] = [];
  #connection: Deno.TcpConn | undefined;
  /** Settles when all that was sent so far is written. */
  #written: Promise<void>;
  #wake: (() => void) | undefined;
  #closed = false;
  #failure: unknown;

  /** `peer` is a port on loopback to connect to, or a connection that was accepted. */
  constructor(type: "DEALER" | "SUB" | "ROUTER", peer: number | Deno.TcpConn) {
    if (typeof peer !== "number") this.#connection = peer;
    const connected = typeof peer === "number" ? this.#connect(peer) : Promise.resolve();
    const ready = connected.then(() => shakeHands(this.#connection!, type));
    this.#written = ready.catch(() => {});
    ready.then(() => this.#listen()).catch((error) => this.#fail(error));
  }

  /** Queues a message. If it cannot be written, `receive` says so. */
  send(parts: readonly string[]): void {
    const bytes = encodeMessage(parts.map((part) => Buffer.from(part)));
    this.#written = this.#written.then(() => writeAll(this.#connection!, bytes)).catch((error) =>
      this.#fail(error)
    );
  }

  /** The next message, or nothing after `patience` milliseconds. Rejects once a broken connection has no more. */
  async receive(patience: number): Promise<string[] | undefined> {
    if (!this.#inbox.length && !this.#failure) {
      const { promise, resolve } = Promise.withResolvers<void>();
      const timer = setTimeout(resolve, patience);
      this.#wake = resolve;
      await promise;
      clearTimeout(timer);
    }
    if (!this.#inbox.length && this.#failure) throw this.#failure;
    return this.#inbox.shift();
  }

  /** Every message, until the connection ends. */
  async *[Symbol.asyncIterator](): AsyncGenerator<string[]> {
    while (this.#inbox.length || !this.#failure) {
      if (this.#inbox.length) yield this.#inbox.shift()!;
      else await new Promise<void>((resolve) => this.#wake = resolve);
    }
  }

  close(): void {
    if (!this.#closed) this.#connection?.close();
    this.#closed = true;
  }

  #fail(error: unknown): void {
    this.#failure ??= error;
    this.#wake?.();
  }

  async #connect(port: number): Promise<void> {
    while (!this.#closed) {
      const connection = await Deno.connect({ hostname: LOOPBACK, port }).catch((error) => {
        if (!(error instanceof Deno.errors.ConnectionRefused)) throw error;
      });
      // While nobody listens, TCP can give us that very port, and connect it to itself.
      if (connection && !this.#closed && connection.localAddr.port !== port) {
        connection.setNoDelay(true);
        this.#connection = connection;
        return;
      }
      connection?.close();
      await new Promise((resolve) => setTimeout(resolve, RETRY));
    }
    throw new Error("The socket was closed.");
  }

  async #listen(): Promise<never> {
    const parts: string[] = [];
    while (true) {
      const { flags, body } = await readFrame(this.#connection!);
      if (flags & FLAGS.command) continue;
      parts.push(body.toString());
      if (flags & FLAGS.more) continue;
      this.#inbox.push(parts.splice(0));
      this.#wake?.();
    }
  }
}
