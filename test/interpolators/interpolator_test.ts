import { shiftFields, shiftFrames } from "../../lib/interpolators/interpolator.ts";
import { resample, resampleFrames } from "../../lib/interpolators/resample.ts";
import { assertEquals } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { onGrid } from "../numerics/fixtures.ts";

function wave(points: number, cells = 0): Float64Array {
  return new Float64Array(points).map((_, j) => {
    const x = 2 * Math.PI * (j - cells) / points;
    return 1 + Math.sin(x + 1) + Math.cos(5 * x - 2);
  });
}

Deno.test("a Fourier shift is exact on band-limited frames", () => {
  for (const points of [16, 17, 30]) {
    for (const cells of [0.3, -7.25, 1000.5, -3]) {
      assertAllClose(shiftFrames(wave(points), points, () => cells, "fourier"), wave(points, cells), 1e-12);
    }
  }
});

Deno.test("a linear shift blends the two neighbours", () => {
  for (const points of [16, 17]) {
    const values = new Float64Array(points).map((_, j) => Math.sin(j * j));
    const expected = values.map((_, j) => 0.75 * values.at(j - 2)! + 0.25 * values.at(j - 3)!);
    assertAllClose(shiftFrames(values, points, () => 2.25, "linear"), expected, 1e-13);
  }
});

Deno.test("each frame has its own shift", () => {
  const shifted = shiftFrames(Float64Array.of(1, 2, 3, 1, 2, 3), 3, (frame) => 1 - 2 * frame, "fourier");
  assertEquals([...shifted], [3, 1, 2, 2, 3, 1]);
});

Deno.test("resampling keeps resolved frames and the Nyquist mode", () => {
  for (const [from, to] of [[16, 64], [17, 12], [64, 13]]) {
    assertAllClose(resampleFrames(wave(from), from, to), wave(to), 1e-13);
  }
  const zigzag = Float64Array.of(1, -1, 1, -1), fine = resampleFrames(zigzag, 4, 8);
  assertAllClose(fine, [1, 0, -1, 0, 1, 0, -1, 0], 1e-14);
  assertAllClose(resampleFrames(fine, 8, 4), zigzag, 1e-14);
});

const boxWaves = ([x, y, z]) => Math.sin(x - 2 * y + 3 * z) + Math.cos(y + z + 1);

Deno.test("in a box, each field is shifted exactly along each axis", () => {
  const shape = [4, 5, 8], cells = [[0.3, -1.2, 2.5], [1, 0.7, -0.1]];
  const moved = (by) =>
    onGrid(shape, (at) => boxWaves(at.map((x, axis) => x - 2 * Math.PI * by[axis] / shape[axis])));
  const fields = Float64Array.of(...moved([0, 0, 0]), ...moved([0, 0, 0]));
  const shifted = shiftFields(fields, shape, (field, axis) => cells[field][axis]);
  assertAllClose(shifted, [...moved(cells[0]), ...moved(cells[1])], 1e-13);
});

Deno.test("resampling a box takes its static fields along, and leaves its parameters", () => {
  const [from, to] = [[4, 5, 8], [6, 9, 7]], medium = ([x, , z]) => 2 + Math.cos(x + z);
  const resampled = resample({
    ...{ frames: 1, dt: 1, startTime: 0, components: ["u"], values: onGrid(from, boxWaves) },
    axes: from.map((points) => ({ points, length: 1, origin: 0 })),
    given: [{ name: "nu", kind: "parameter" }, { name: "k", kind: "static" }],
    givenValues: [Float64Array.of(0.1), onGrid(from, medium)],
  }, to);
  assertAllClose(resampled.values, onGrid(to, boxWaves), 1e-13);
  assertEquals([...resampled.givenValues[0]], [0.1]);
  assertAllClose(resampled.givenValues[1], onGrid(to, medium), 1e-13);
});
