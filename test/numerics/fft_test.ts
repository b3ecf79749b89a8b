import { gridFft, gridSpectrumSize } from "../../lib/numerics/grid_fft.ts";
import { fieldsOf, realFft, spectraOf, spectrumSize } from "../../lib/numerics/fft.ts";
import { Random } from "../../lib/numerics/random.ts";
import { assertAllClose } from "../close.ts";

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
    const spectra = spectraOf(values, points);
    const expected = naiveSpectrum(values.subarray(points));
    assertAllClose(spectra.subarray(spectrumSize(points)), expected, 1e-12, `${points} points`);
    assertAllClose(fieldsOf(spectra, points), values, 1e-12, `${points} points`);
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

Deno.test("on a rectangle, the transform equals the defining sum and inverts", () => {
  for (const [rows, columns] of [[4, 6], [5, 7], [12, 3], [25, 8], [14, 30], [32, 1]]) {
    const random = new Random(rows), fft = gridFft([rows, columns]);
    const field = new Float64Array(rows * columns).map(() => random.normal());
    const spectrum = new Float64Array(gridSpectrumSize([rows, columns])), width = spectrum.length / rows;
    fft.forward(field, spectrum);
    const sums = spectrum.map((_, at) =>
      field.reduce((sum, value, j) => {
        const turns = Math.floor(at / width) * Math.floor(j / columns) / rows +
          (at % width >> 1) * (j % columns) / columns;
        return sum + value * (at % 2 ? -Math.sin(2 * Math.PI * turns) : Math.cos(2 * Math.PI * turns));
      }, 0) / field.length
    );
    assertAllClose(spectrum, sums, 1e-12);
    const back = new Float64Array(field.length);
    fft.inverse(spectrum, back);
    assertAllClose(back, field, 1e-12);
  }
});
