import { shiftFrames } from "../../lib/interpolators/interpolator.ts";
import { resampleFrames } from "../../lib/interpolators/resample.ts";
import { assertEquals } from "../assert.ts";
import { assertAllClose } from "../close.ts";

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
