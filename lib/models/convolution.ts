import { sizeOf } from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import { alongFirstAxis } from "./layers.ts";
import { constantMatrix } from "./model.ts";

// Convolution by overlap-save. The grid is cut into tiles, each tile with its halo is Fourier transformed,
// and each complex product is done in three real ones (Gauss). That is exact, and takes about 2 multiplications a
// point and channel pair where the direct sum takes one for every tap.
// A bounded axis does not wrap round: its end points are repeated beyond it.
// Activations stay in "tiled order", [place in tile, tile], so that no step has to transpose.

const TILE = 16;

function tileCount(points: number): number {
  return Math.ceil(points / TILE);
}

/** The grid point held by each row, for tiles with a halo of `reach` points on both sides. */
function positions(points: number, reach: number, bounded = false): number[] {
  const tiles = tileCount(points);
  return Array.from({ length: (TILE + 2 * reach) * tiles }, (_, row) => {
    const position = row % tiles * TILE + Math.floor(row / tiles) - reach;
    // Rows past the reach of the last point only fill up its tile, and may hold anything.
    if (bounded && position < points + reach) return Math.min(Math.max(position, 0), points - 1);
    return (position % points + points) % points;
  });
}

function tiledRow(position: number, points: number): number {
  return position % TILE * tileCount(points) + Math.floor(position / TILE);
}

/** Picks rows. The gradient is a few gathers too, which every engine runs faster than a scatter. */
function gatherRows(x: tf.Tensor, rows: readonly number[]): tf.Tensor {
  const gather = (source: tf.Tensor, indices: readonly number[]): tf.Tensor =>
    tf.gather(source, tf.tensor(Int32Array.from(indices), [indices.length], "int32"));
  return tf.customGrad((input) => ({
    value: gather(input as tf.Tensor, rows),
    gradFunc: (dy) => {
      const readers = Array.from({ length: x.shape[0] }, (): number[] => []);
      rows.forEach((row, reader) => readers[row].push(reader));
      const withZeroRow = tf.concat([dy, tf.zeros([1, ...dy.shape.slice(1)])]);
      const rounds = readers.reduce((most, list) => Math.max(most, list.length), 0);
      return Array.from(
        { length: rounds },
        (_, i) => gather(withZeroRow, readers.map((list) => list[i] ?? rows.length)),
      )
        .reduce((sum, part) => tf.add(sum, part));
    },
  }))(x);
}

/** From grid order to tiled order. */
export function toTiles(x: tf.Tensor): tf.Tensor {
  return gatherRows(x, positions(x.shape[0], 0));
}

/** From tiled order back to a grid of `points`. */
export function fromTiles(x: tf.Tensor, points: number): tf.Tensor {
  return gatherRows(x, Array.from({ length: points }, (_, position) => tiledRow(position, points)));
}

/** The channels of the `taps` nearest points along an axis after x, side by side. */
function neighboursAlong(x: tf.Tensor, axis: number, taps: number, bounded: boolean): tf.Tensor {
  const points = x.shape[axis];
  const reach = (taps - 1) / 2;
  const lines = tf.reshape(x, [sizeOf(x.shape.slice(0, axis)), points, -1, x.shape.at(-1)!]);
  const stretch = (source: tf.Tensor, first: number, count: number): tf.Tensor =>
    tf.slice(source, [0, first, 0, 0], [-1, count, -1, -1]);
  const repeated = (point: number): tf.Tensor[] => new Array<tf.Tensor>(reach).fill(stretch(lines, point, 1));
  const haloed = tf.concat(
    bounded
      ? [...repeated(0), lines, ...repeated(points - 1)]
      : [stretch(lines, points - reach, reach), lines, stretch(lines, 0, reach)],
    1,
  );
  const neighbours = tf.concat(Array.from({ length: taps }, (_, tap) => stretch(haloed, tap, points)), 3);
  return tf.reshape(neighbours, x.shape.with(-1, neighbours.shape[3]!));
}

/**
 * For […space, batch, channel]: gives each point the channels of its neighbours along the axes after x, in the order
 * [tap in y, tap in z, channel]. A convolution in x alone is then one along every axis.
 */
export function stackNeighbours(x: tf.Tensor, taps: number, bounded: readonly boolean[] = []): tf.Tensor {
  if (taps === 1) return x;
  let stacked = x;
  for (let axis = x.rank - 3; axis > 0; axis--) stacked = neighboursAlong(stacked, axis, taps, bounded[axis]);
  return stacked;
}

/** One real product: how it weighs the cosine and the sine of its frequency in signal, kernel and result. */
interface Product {
  frequency: number;
  signal: [number, number];
  kernel: [number, number];
  result: [number, number];
}

function productsFor(span: number): Product[] {
  return Array.from(
    { length: span / 2 + 1 },
    (_, frequency): Product[] =>
      frequency === 0 || 2 * frequency === span
        ? [{ frequency, signal: [1, 0], kernel: [1, 0], result: [1, 0] }]
        : [
          { frequency, signal: [1, 0], kernel: [1, 0], result: [2, 2] },
          { frequency, signal: [0, -1], kernel: [0, 1], result: [-2, 2] },
          { frequency, signal: [1, -1], kernel: [1, 1], result: [0, -2] },
        ],
  ).flat();
}

/** y[p] = Σⱼ x[p + j − (taps − 1)/2] · kernel[j], along `points`. `x` is in tiled order; `taps` is odd. */
export function convolveTiles(x: tf.Tensor, kernel: tf.Tensor, points: number, bounded = false): tf.Tensor {
  const [taps, channels] = kernel.shape;
  const span = TILE + taps - 1;
  const products = productsFor(span);
  function entry(side: "signal" | "kernel" | "result", product: number, place: number): number {
    const { frequency, [side]: [cosine, sine] } = products[product];
    const angle = 2 * Math.PI * frequency * place / span;
    return cosine * Math.cos(angle) + sine * Math.sin(angle);
  }
  const count = products.length;
  const signalTransform = constantMatrix(
    "signal",
    count,
    span,
    (product, place) => entry("signal", product, place),
  );
  const kernelTransform = constantMatrix(
    "kernel",
    count,
    taps,
    (product, place) => entry("kernel", product, place),
  );
  const resultTransform = constantMatrix(
    "result",
    TILE,
    count,
    (place, product) => entry("result", product, place) / span,
  );

  const haloed = gatherRows(
    x,
    positions(points, (taps - 1) / 2, bounded).map((position) => tiledRow(position, points)),
  );
  const signal = alongFirstAxis(signalTransform, tf.reshape(haloed, [span, -1, channels]));
  const mixed = tf.matMul(signal, alongFirstAxis(kernelTransform, kernel));
  return tf.reshape(alongFirstAxis(resultTransform, mixed), x.shape.with(-1, kernel.shape[2]!));
}
