// Values between the frames of a trajectory, from the polynomial through the eight nearest.
import { type FrameRange, frameSize, type Header, type Trajectory } from "../grids/trajectory.ts";

/** The frames that one interpolated frame is read from. */
export const STENCIL = 8;

/** The denominators of Lagrange's weights on the nodes 0 to 7. */
const DENOMINATORS = [-5040, 720, -240, 144, -144, 240, -720, 5040];

/** The first of the frames that a position is read from, of `frames` in all. */
export function stencilStart(position: number, frames: number): number {
  return Math.max(0, Math.min(Math.floor(position) - (STENCIL / 2 - 1), frames - STENCIL));
}

const weights = new Float64Array(STENCIL);

/** Fills `out` with the frame at a position, which is not whole, among stacked frames of `out`'s size. */
export function readBetween(
  stacked: Float32Array | Float64Array,
  frames: number,
  position: number,
  out: Float32Array | Float64Array,
): void {
  const size = out.length;
  const first = stencilStart(position, frames);
  let product = 1;
  for (let node = 0; node < STENCIL; node++) product *= position - first - node;
  for (let node = 0; node < STENCIL; node++) {
    weights[node] = product / (position - first - node) / DENOMINATORS[node];
  }
  // Written out, since this loop is most of the cost of a resampled batch.
  const w0 = weights[0], w1 = weights[1], w2 = weights[2], w3 = weights[3];
  const w4 = weights[4], w5 = weights[5], w6 = weights[6], w7 = weights[7];
  for (let i = 0, at = first * size; i < size; i++, at++) {
    out[i] = (w0 * stacked[at] + w1 * stacked[at + size]) +
      (w2 * stacked[at + 2 * size] + w3 * stacked[at + 3 * size]) +
      ((w4 * stacked[at + 4 * size] + w5 * stacked[at + 5 * size]) +
        (w6 * stacked[at + 6 * size] + w7 * stacked[at + 7 * size]));
  }
}

/** Evenly spaced positions among a trajectory's frames. Neither number need be whole. */
export interface Stretch {
  readonly start: number;
  readonly stride: number;
}

/** The header of a trajectory at `frames` positions. */
export function stretchHeader(whole: Header, { start, stride }: Stretch, frames: number): Header {
  const { axes, components, given, steady, dt, startTime } = whole;
  return {
    axes,
    components,
    ...given && { given },
    ...steady && { steady },
    frames,
    dt: stride * dt,
    startTime: startTime + start * dt,
  };
}

/** The frames, of `available` in all, from which those at `frames` positions are read. */
export function findFramesRead({ start, stride }: Stretch, frames: number, available: number): FrameRange {
  const last = start + (frames - 1) * stride;
  if (Number.isInteger(start) && Number.isInteger(stride)) return { start, frames: last - start + 1 };
  const first = stencilStart(start, available);
  return { start: first, frames: Math.min(available, stencilStart(last, available) + STENCIL) - first };
}

/** The trajectory at `frames` positions. */
export function resampleInTime(
  trajectory: Trajectory,
  { start, stride }: Stretch,
  frames: number,
): Trajectory {
  const size = frameSize(trajectory);
  const values = new Float64Array(frames * size);
  for (let frame = 0; frame < frames; frame++) {
    const position = start + frame * stride;
    const out = values.subarray(frame * size, (frame + 1) * size);
    if (Number.isInteger(position)) {
      out.set(trajectory.values.subarray(position * size, (position + 1) * size));
    } else readBetween(trajectory.values, trajectory.frames, position, out);
  }
  return { ...trajectory, ...stretchHeader(trajectory, { start, stride }, frames), values };
}
