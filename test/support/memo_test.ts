import { Memo, WeakMemo } from "../../lib/support/memo.ts";
import { assertEquals } from "../assert.ts";

Deno.test("a memo works a result out once, even an undefined one, until it is full", () => {
  const made = [], memo = new Memo(2), weak = new WeakMemo(), object = {};
  for (const key of ["a", "a", "b", "a", "c", "a"]) memo.get(key, () => void made.push(key));
  assertEquals(made, ["a", "b", "c", "a"]);
  assertEquals([1, 2].map((value) => weak.get(object, () => value)), [1, 1]);
});
