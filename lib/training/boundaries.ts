// A network between walls works on the unfolded grid. Here data is matched to its boundaries, and its calls are taken
// from and to the data's own points.
import { changeWindows, type Dataset, listHeaders } from "../datasets/dataset.ts";
import type { ReadOptions } from "../datasets/read_options.ts";
import { takeSample } from "../datasets/sample.ts";
import { tf } from "../engine/tensorflow.ts";
import { type Axis, countCells, shapeOf, spacingOf } from "../grids/axis.ts";
import { frameSize, type Layout } from "../grids/trajectory.ts";
import { foldedGrid, type Image, listImages, unfoldedLayout, wallsOf } from "../grids/unfold.ts";
import { wallsText } from "../grids/wall_choice.ts";
import { placeBetween, sharedWalls, wallsFor } from "../grids/with_walls.ts";
import { requireUnfolding } from "../inspection/unfolding.ts";
import type { Model } from "../models/model.ts";
import { InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import { listStoredGiven } from "./given_inputs.ts";
import type { Network } from "./network.ts";

/** The layout of a network's training data, at its usual lengths. */
export function trainingLayout({ axes, components }: Network): Layout {
  const unfolded = axes.map(({ dataPoints, length, bounded }) => ({
    points: dataPoints,
    length: length.center,
    origin: 0,
    ...bounded && { bounded },
  }));
  return { axes: foldedGrid(unfolded, axes.map(({ walls }) => walls ?? null)), components };
}

/** The options that read a file as a network's data was read, whatever boundaries its few runs seem to show. */
export function readingOptions(network: Network): Pick<ReadOptions, "expected"> & { walls?: string } {
  const { axes, components } = network;
  const walls = wallsOf(trainingLayout(network));
  const periodic = axes.map(({ bounded }) => !bounded);
  return {
    expected: { components, dimensions: axes.length, given: listStoredGiven(network), periodic },
    ...walls && { walls: wallsText(walls) },
  };
}

/** The same points, on axes that are bounded where a network's are, and no others. */
function matchEnds<T extends Layout>(layout: T, network: Network): T {
  const axes = layout.axes.map((axis, i): Axis => {
    const { bounded } = network.axes[i];
    if (axis.walls || axis.bounded === bounded) return axis;
    const { points, origin } = axis;
    return {
      points,
      length: spacingOf(axis) * countCells({ points, bounded }),
      origin,
      ...bounded && { bounded },
    };
  });
  return { ...layout, axes };
}

/** The data with a network's boundaries, after refusing data that has other walls, or that does not suit them. */
export function matchBoundaries(network: Network, data: Dataset, { onNotice }: WorkOptions): Dataset {
  const match = <T extends Layout>(layout: T): T => matchEnds(layout, network);
  const dataset = changeWindows(data, { header: match, window: match });
  const own = readingOptions(network).walls;
  const given = sharedWalls(listHeaders(dataset));
  if (given && wallsText(given) !== own) {
    throw new InputError(
      `The model was trained ${
        own
          ? `with --walls ${own}`
          : network.axes.some(({ bounded }) => bounded)
          ? "without --walls"
          : "on periodic data"
      }, but the data has ` +
        `--walls ${wallsText(given)}. Train a model with the data's walls.`,
    );
  }
  if (!own) return dataset;
  const sample = takeSample(dataset).trajectories;
  const walls = given ?? wallsFor(sample, { walls: own, onNotice });
  const place = <T extends Layout>(layout: T): T => placeBetween(layout, walls);
  requireUnfolding(sample.map(place));
  return given ? dataset : changeWindows(dataset, { header: place, window: place });
}

/** From rows [frame, value], the values at `places` times their signs. */
function picked(rows: tf.Tensor, { places, signs }: Image): tf.Tensor {
  const values = tf.gather(rows, tf.tensor(places, [places.length], "int32"), 1);
  return tf.mul(values, tf.tensor(signs, [signs.length]));
}

/** For each value of an unfolded frame, where it comes from. */
function invertImages(images: readonly Image[], size: number): Image {
  const sources = { places: new Int32Array(size), signs: new Float32Array(size) };
  for (const { places, signs } of images) {
    places.forEach((place, i) => {
      sources.places[place] = i;
      sources.signs[place] = signs[i];
    });
  }
  return sources;
}

/** All the fields that one call reads, as if they were one frame. What is given is even about a wall. */
function describeInputs({ history, given = [] }: Network, { axes, components }: Layout): Layout {
  const names = given.map(({ name }) => name);
  const even = Object.fromEntries(names.map((name) => [name, "zero-slope" as const]));
  return {
    axes: axes.map((axis) =>
      axis.walls ? { ...axis, walls: { ...axis.walls, kinds: { ...axis.walls.kinds, ...even } } } : axis
    ),
    components: [...Array.from({ length: history }, () => components).flat(), ...names],
  };
}

/** A forecast of unfolded frames, as one of frames of a layout. The walls hold exactly in what it predicts. */
export function withUnfolding(advance: Model["apply"], network: Network, layout: Layout): Model["apply"] {
  if (!wallsOf(layout)) return advance;
  const unfolded = unfoldedLayout(layout);
  const images = listImages(layout);
  const read = describeInputs(network, layout);
  const sources = invertImages(listImages(read), frameSize(unfoldedLayout(read)));
  return (weights, frames, conditions) => {
    const [batch] = frames.shape;
    const inputs = picked(tf.reshape(frames, [-1, frameSize(read)]), sources);
    const outputs = advance(
      weights,
      tf.reshape(inputs, [batch, -1, ...shapeOf(unfolded.axes)]),
      conditions,
    );
    const rows = tf.reshape(outputs, [-1, frameSize(unfolded)]);
    const sum = images.map((image) => picked(rows, image)).reduce((a, b) => tf.add(a, b));
    return tf.reshape(tf.div(sum, images.length), [batch, -1, ...shapeOf(layout.axes)]);
  };
}
