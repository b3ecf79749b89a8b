// Fields of several components on a rectangle, laid out in any order.
import { assertAlmostEquals, assertEquals, assertRejects } from "../assert.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertAllClose } from "../close.ts";
import { read, tensor } from "./fixtures.ts";

export const SIZES = { n: 3, t: 7, c: 2, x: 12, y: 10 };
export const PLANE = { length: 4, yLength: 5, dt: 0.25 };
export const PAIR = "u_t = Δu + v; v_t = Δv - u";

function flow({ n = 0, t = 0, c = 0, x = 0, y = 0 }, sizes) {
  const [a, b] = [2 * Math.PI * x / sizes.x, 2 * Math.PI * y / sizes.y];
  return Math.sin(a - 0.15 * t + 2.4 * n + 2 * c + 0.3) +
    0.6 * Math.cos(a + b + 0.1 * t + 2.2 * n - 3 * c + 1);
}

/** The field with these axes. `fixed` sets the letters that they lack, and `extra` repeats end points. */
export function laidOut(axes, { sizes = SIZES, fixed = {}, extra = "" } = {}) {
  const shape = [...axes].map((letter) => sizes[letter] + Number(extra.includes(letter)));
  const named = (index) => Object.fromEntries([...axes].map((letter, k) => [letter, index[k]]));
  return tensor(shape, (...index) => flow({ ...fixed, ...named(index) }, sizes));
}

export function coordinates(sizes = SIZES, extra = "") {
  const ramp = (letter, first, step) =>
    tensor([sizes[letter] + Number(extra.includes(letter))], (i) => first + i * step);
  return { x: ramp("x", -2, 4 / sizes.x), y: ramp("y", 1, 5 / sizes.y), t: ramp("t", 0, 0.25) };
}

/** That the data is the field, with the axes that `letters` has. */
export function assertFlow(data, letters, sizes = SIZES) {
  const shape = [
    data.length,
    data[0].frames,
    data[0].components?.length ?? 1,
    data[0].points,
    data[0].y?.points ?? 1,
  ];
  assertEquals(shape, [..."ntcxy"].map((letter) => letters.includes(letter) ? sizes[letter] : 1));
  const order = [..."ntcxy"].filter((letter) => letters.includes(letter)).join("");
  assertAllClose(data.flatMap(({ values }) => [...values]), laidOut(order, { sizes }).values, 1e-6);
  assertAlmostEquals(data[0].length, PLANE.length, 1e-5);
  assertAlmostEquals(data[0].y?.length ?? PLANE.yLength, PLANE.yLength, 1e-5);
  assertAlmostEquals(data[0].dt, PLANE.dt, 1e-6);
}

/** The orders that a message offers. */
export function offeredAxes(message) {
  return [...message.matchAll(/--axes ([ntxyc]+)\b/g)].map(([, axes]) => axes);
}

export async function refusalOf(content, options = {}) {
  return (await assertRejects(() => read(content, options), InputError)).message;
}
