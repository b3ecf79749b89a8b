import { setComplexProduct } from "../../lib/numerics/array_kernels.ts";
import { fastSize } from "../../lib/numerics/complex_fft.ts";
import { planRealFft } from "../../lib/numerics/fft.ts";
import { Random } from "../../lib/numerics/random.ts";
import { multiply } from "../../lib/numerics/series.ts";
import { product } from "../../lib/numerics/vectors.ts";
import { withWorkspace, Workspace } from "../../lib/numerics/workspace.ts";
import { planBlockFft } from "../../lib/numerics/workspace_fft.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assert, assertEquals, assertThrows } from "../assert.ts";
import { assertAllClose } from "../close.ts";

function noise(length: number): Float64Array {
  const random = new Random(length);
  return new Float64Array(length).map(() => random.uniform(-1, 1));
}

Deno.test("a line's transform is the sum that defines it, at every fast size", () => {
  for (let points = 4; points <= 720; points = fastSize(points + 1)) {
    const workspace = new Workspace();
    const fft = planBlockFft(workspace, { shape: [points], kept: [points / 2] });
    const values = noise(points);
    const [field, spectrum] = [workspace.hold(values), workspace.allocate(points)];
    workspace.program(fft.forward(field, spectrum))();
    const expected = values.map((_, i) => {
      const wave = (j: number) =>
        Math.cos(2 * Math.PI * (j * (i >> 1) % points) / points + i % 2 * Math.PI / 2);
      return values.reduce((sum, value, j) => sum + value * wave(j), 0) / points;
    });
    assertAllClose(spectrum.values, expected, 1e-13, `${points} points`);
    workspace.program(fft.inverse(spectrum, field))();
    const nyquist = values.reduce((sum, value, j) => sum + value * (-1) ** j, 0) / points;
    assertAllClose(field.values, values.map((value, j) => value - nyquist * (-1) ** j), 1e-13);
  }
});

Deno.test("transforms with the points in any order square a field as those in the usual order do", () => {
  const cases = [
    [[4, 4], [3, 2]],
    [[18, 40], [11, 14]],
    [[300, 6], [299, 3]],
    [[32, 30], [31, 15]],
    [[14, 11], [9, 6]],
    [[9, 8], [9, 4]],
    [[6, 8, 10], [5, 3, 4]],
  ];
  for (const [shape, kept] of cases) {
    const plain = planRealFft(shape, kept);
    const [series, expected] = [0, 1].map(() => new Float64Array(2 * product(kept)));
    const values = noise(product(shape));
    plain.forward(values, series);
    plain.inverse(series, values);
    plain.forward(values.map((value) => value * value), expected);
    const workspace = new Workspace();
    const fft = planBlockFft(workspace, { shape, kept, anyOrder: true });
    const [field, spectrum] = [workspace.allocate(values.length), workspace.hold(series)];
    const square = () => field.values.set(field.values.map((value) => value * value));
    workspace.program([...fft.inverse(spectrum, field), square, ...fft.forward(field, spectrum)])();
    assertAllClose(spectrum.values, expected, 1e-13, shape.join(" × "));
  }
});

Deno.test("blocks and programs outlast growth, and products round as plain ones do", () => {
  const workspace = new Workspace();
  const [a, b] = [noise(12).slice(2), noise(10)];
  const [first, second] = [a, b].map((values) => workspace.hold(values));
  const run = workspace.program([[setComplexProduct, first.vectors, first, first, second]]);
  workspace.allocate(2 ** 20);
  run();
  assertEquals([...first.values], [...multiply(a, b, a)]);
  assertThrows(() => workspace.allocate(2 ** 30), InputError, "4 GiB");
});

Deno.test("a lent workspace is empty, and is not lent twice at once", () => {
  withWorkspace((workspace) => workspace.hold(noise(10)));
  withWorkspace((outer) => {
    assert(outer.allocate(10).values.every((value) => value === 0));
    withWorkspace((inner) => assert(inner !== outer));
  });
});
