import { gridFft, gridSpectrumSize, pointCount } from "../../lib/numerics/grid_fft.ts";
import { fromSpectra, realFft, spectrumSize, toSpectra } from "../../lib/numerics/fft.ts";
import {
  interpolateFields,
  modesOfShape,
  powerByAxis,
  sampleFields,
  seriesExtents,
  withGridModes,
} from "../../lib/numerics/grid_series.ts";
import { Random } from "../../lib/numerics/random.ts";
import { assertAllClose } from "../close.ts";
import { indicesAt, onGrid } from "./fixtures.ts";

function naiveSpectrum(field: Float64Array): Float64Array {
  const points = field.length;
  return new Float64Array(spectrumSize(points)).map((_, i) =>
    field.reduce((sum, value, j) => {
      const angle = 2 * Math.PI * ((j * (i >> 1)) % points) / points;
      return sum + value * (i % 2 ? -Math.sin(angle) : Math.cos(angle)) / points;
    }, 0)
  );
}

Deno.test("the FFT equals the defining sum and inverts, at any length", () => {
  for (const points of [1, 2, 3, 4, 6, 8, 12, 17, 20, 48, 96, 160, 255, 256, 384, 511, 1000, 1009]) {
    const random = new Random(points);
    const values = new Float64Array(2 * points).map(() => random.normal());
    const spectra = toSpectra(values, points);
    const expected = naiveSpectrum(values.subarray(points));
    assertAllClose(spectra.subarray(spectrumSize(points)), expected, 1e-12, `${points} points`);
    assertAllClose(fromSpectra(spectra, points), values, 1e-12, `${points} points`);
  }
});

Deno.test("a short spectrum holds the lowest modes", () => {
  for (const points of [16, 21, 24]) {
    for (let size = 2; size <= spectrumSize(points); size += 2) {
      const field = new Float64Array(points).map((_, j) => Math.sin(j * j) + 1);
      const short = new Float64Array(size), filtered = new Float64Array(points);
      realFft(points).forward(field, short);
      realFft(points).inverse(short, filtered);
      assertAllClose(naiveSpectrum(filtered), naiveSpectrum(field).fill(0, size), 1e-12);
    }
  }
});

Deno.test("on a rectangle or in a box, the transform equals the defining sum and inverts", () => {
  const shapes = [[4, 6], [5, 7], [12, 3], [25, 8], [14, 30], [32, 1], [1, 4], [4, 6, 8], [7, 3, 5], [
    2,
    3,
    2,
    4,
  ]];
  for (const shape of shapes) {
    const random = new Random(shape[0]), fft = gridFft(shape);
    const field = new Float64Array(pointCount(shape)).map(() => random.normal());
    const sumsFor = (columns) =>
      new Float64Array(2 * pointCount(shape.with(-1, columns))).map((_, at) => {
        const mode = indicesAt(at >> 1, shape.with(-1, columns));
        return field.reduce((sum, value, j) => {
          const turns = indicesAt(j, shape).reduce((sum, i, axis) => sum + i * mode[axis] / shape[axis], 0);
          return sum + value * (at % 2 ? -Math.sin(2 * Math.PI * turns) : Math.cos(2 * Math.PI * turns));
        }, 0) / field.length;
      });
    const spectrum = new Float64Array(gridSpectrumSize(shape));
    for (const columns of [1, Math.ceil(shape.at(-1) / 3), spectrumSize(shape.at(-1)) / 2]) {
      const expected = sumsFor(columns), lowest = spectrum.subarray(0, expected.length);
      fft.forward(field, lowest);
      assertAllClose(lowest, expected, 1e-12, `${columns} columns of ${shape}`);
    }
    const back = new Float64Array(field.length);
    fft.inverse(spectrum, back);
    assertAllClose(back, field, 1e-12);
  }
});

Deno.test("the imaginary parts of the mean and of the Nyquist mode are ignored", () => {
  const [four, six, odd] = [4, 6, 3].map((points) => new Float64Array(points));
  realFft(4).inverse(Float64Array.of(1, 7, 0, 0, 2, 9), four);
  realFft(6).inverse(Float64Array.of(1, 7, 0, 0, 0, 0, 2, 9), six);
  realFft(3).inverse(Float64Array.of(1, 7), odd);
  assertAllClose([...four, ...six, ...odd], [3, -1, 3, -1, 3, -1, 3, -1, 3, -1, 1, 1, 1], 1e-15);
});

Deno.test("a series in a box holds exact waves, and gives their values on any grid", () => {
  const waves = ([x, y, z]) =>
    1 + Math.sin(x - 2 * y + 3 * z) + Math.cos(2 * x) * Math.cos(3 * y) * Math.sin(z);
  const shape = [4, 6, 7], modes = [5, 4, 6];
  const series = withGridModes(interpolateFields(onGrid(shape, waves), shape), modesOfShape(shape), modes);
  for (const other of [[9, 8, 10], [3, 4, 2], [5, 2, 3]]) {
    const values = new Float64Array(pointCount(other));
    sampleFields(series, modes, other, values);
    assertAllClose(values, onGrid(other, waves), 1e-13, `${other}`);
  }
  const expected = [[1, 1 / 2, 1 / 8, 0, 0], [1, 0, 1 / 2, 1 / 8], [1, 1 / 8, 0, 1 / 2, 0, 0]];
  powerByAxis(series, seriesExtents(modes)).forEach((power, axis) =>
    assertAllClose(power, expected[axis], 1e-13)
  );
});
