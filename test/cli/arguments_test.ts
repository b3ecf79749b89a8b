import { parseArguments, parseNumber } from "../../lib/cli/arguments.ts";
import type { Flags } from "../../lib/cli/verb.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertEquals, assertThrows } from "../assert.ts";

const flags: Flags = {
  name: { type: "text", positional: true, required: true, help: "" },
  startTime: { type: "number", help: "" },
  copies: { type: "integer", least: 1, default: 2, help: "" },
  kind: { type: "text", choices: ["a", "b"], help: "" },
  parameter: { type: "list", help: "" },
  quiet: { type: "switch", help: "" },
};
const parse = (line: string): Record<string, unknown> => parseArguments("try", flags, line.split(" "));

Deno.test("flags take values either way, negative ones too", () => {
  assertEquals(parse("--start-time -1.5 --parameter=a=1 --parameter b=2 --quiet -- -x"), {
    name: "-x",
    startTime: -1.5,
    copies: 2,
    kind: undefined,
    parameter: ["a=1", "b=2"],
    quiet: true,
  });
  const numbers = ["1e-3", "2pi", "32*π", "0.01/pi", "-1/4"].map((text) => parseNumber("x", text));
  assertEquals(numbers, [1e-3, 2 * Math.PI, 32 * Math.PI, 0.01 / Math.PI, -0.25]);
});

Deno.test("each mistake is named", () => {
  const mistakes = {
    "--quiet": "needs NAME",
    "x y": 'Unexpected argument "y"',
    "x --copeis 3": "Did you mean --copies?",
    "x --copies": "--copies needs a value",
    "x --kind --quiet": "--kind needs a value",
    "x --copies 0": "at least 1",
    "x --copies 1.5": "whole number",
    "x --copies 1 --copies 2": "twice",
    "x --kind c": "one of a, b",
    "x --quiet=no": "takes no value",
    "x --start-time 1/0": "must be a number",
    "x --start-time 0,5": "must be a number",
  };
  for (const [line, message] of Object.entries(mistakes)) {
    assertThrows(() => parse(line), InputError, message);
  }
});

Deno.test("several paths follow one flag, repeat it, or stand anywhere by themselves", () => {
  const [a, b, c] = [import.meta.filename, import.meta.dirname, Deno.execPath()];
  const flags = {
    file: { type: "inputs", positional: true, help: "" },
    data: { type: "inputs", help: "" },
    quiet: { type: "switch", help: "" },
  };
  const paths = (...words) => {
    const { file, data } = parseArguments("verb", flags, words);
    return [file, data];
  };
  assertEquals(paths(a, b, "--quiet", c), [[a, b, c], []]);
  assertEquals(paths("--data", a, b, "--quiet", "--data", c), [[], [a, b, c]]);
  assertThrows(() => paths("--data", a, `${b}/none`), InputError, "none does not exist");
});
