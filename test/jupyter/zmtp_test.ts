import { Buffer } from "node:buffer";
import { ZmtpSocket } from "../../lib/jupyter/zmtp.ts";
import { assertEquals, assertRejects } from "../assert.ts";

const hex = (text) => Buffer.from(text).toString("hex");
const GREETING = `ff${"00".repeat(8)}7f0300${hex("NULL")}`.padEnd(128, "0");
const ready = (size, type) =>
  `04${size}05${hex("READY")}0b${hex("Socket-Type")}0000000${type.length}${hex(type)}`;

/** A peer that writes its bytes one by one and hangs up. Resolves to all that it heard. */
function peer(bytes) {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const heard = listener.accept().then(async (connection) => {
    listener.close();
    for (const byte of Buffer.from(bytes, "hex")) await connection.write(Uint8Array.of(byte));
    await connection.closeWrite();
    return Buffer.concat(await Array.fromAsync(connection.readable)).toString("hex");
  });
  return { port: listener.addr.port, heard };
}

Deno.test("short and long frames are written and read as the specification lays them out", async () => {
  const parts = ["", "a".repeat(255), "é".repeat(128)];
  const message = `0100${"01ff" + hex(parts[1])}${"020000000000000100" + hex(parts[2])}`;
  const { port, heard } = peer(GREETING + ready("1c", "ROUTER") + message);
  const socket = new ZmtpSocket("DEALER", port);
  socket.send(parts);
  assertEquals(await socket.receive(60_000), parts);
  await assertRejects(() => socket.receive(60_000), Error, "closed");
  socket.close();
  assertEquals(await heard, GREETING + ready("1c", "DEALER") + message);
});

Deno.test("a peer that speaks something else is an error, not a wait", async () => {
  const { port, heard } = peer("20".repeat(64));
  const socket = new ZmtpSocket("SUB", port);
  await assertRejects(() => socket.receive(60_000), Error, "ZMTP");
  socket.close();
  await heard;
});
