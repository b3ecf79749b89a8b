// Jupyter's messages on the wire: https://jupyter-client.readthedocs.io/en/stable/messaging.html
import { createHmac } from "node:crypto";

export interface Message {
  type: string;
  // deno-lint-ignore no-explicit-any
  content: Record<string, any>;
}

export interface Header {
  msg_id: string;
  msg_type: string;
}

/** A message with its own header, and that of the message which it answers. */
export interface Envelope extends Message {
  header: Header;
  parent: Partial<Header>;
}

const DELIMITER = "<IDS|MSG>";
const SESSION = crypto.randomUUID();

export function makeRequest(type: string, content: Message["content"]): Envelope {
  const header = {
    msg_id: crypto.randomUUID(),
    msg_type: type,
    session: SESSION,
    username: "lpsda",
    date: new Date().toISOString(),
    version: "5.3",
  };
  return { type, header, parent: {}, content };
}

/** A request to run code. A `silent` one shows no result, and is not counted as a cell. */
export function makeExecuteRequest(code: string, { silent = false, stopOnError = false } = {}): Envelope {
  return makeRequest("execute_request", {
    code,
    silent,
    store_history: !silent,
    user_expressions: {},
    allow_stdin: false,
    stop_on_error: stopOnError,
  });
}

/** The signature of a message's four parts: its header, its parent's header, its metadata and its content. */
function sign(parts: readonly string[], key: string): string {
  return createHmac("sha256", key).update(parts.join("")).digest("hex");
}

/** The frames of a message, signed with the connection's key. */
export function encodeEnvelope({ header, parent, content }: Envelope, key: string): string[] {
  const parts = [header, parent, {}, content].map((part) => JSON.stringify(part));
  return [DELIMITER, key && sign(parts, key), ...parts];
}

export function decodeEnvelope(frames: readonly string[]): Envelope {
  const start = frames.indexOf(DELIMITER) + 2;
  const [header, parent, , content] = frames.slice(start, start + 4).map((part) => JSON.parse(part));
  return { type: header.msg_type, header, parent, content };
}

/** Whether frames carry the signature of the connection's key. */
export function isSigned(frames: readonly string[], key: string): boolean {
  const [signature, ...parts] = frames.slice(frames.indexOf(DELIMITER) + 1);
  return !key || signature === sign(parts.slice(0, 4), key);
}
