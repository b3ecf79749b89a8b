import { positionsOf } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { requireInteger, requireKnownKeys, requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { shownPanel } from "./components.ts";
import { type Figure, makeFigure } from "./figure.ts";
import { checkFields, checkFrame, COLOR_KEYS } from "./figure_checks.ts";
import type { AnimationOptions, HeatMapPanel, LinePanel } from "./figure_options.ts";
import { formatTime, selectMoments } from "./moments.ts";
import { type ColorScale, fitColorScales, padded } from "./scales.ts";
import { slicePanel } from "./slice.ts";

const MOST_PANELS = 6;
const MOST_FRAMES = 200;
const USUAL_FRAMES = 32;
const FRAMES_A_SECOND = 6;

/** One stride throughout, so that the speed is even, ending on the last frame. */
function evenlyToLast(count: number): number[] {
  const stride = Math.ceil(count / USUAL_FRAMES);
  return Array.from({ length: Math.ceil(count / stride) }, (_, i) => (count - 1) % stride + i * stride);
}

function checkAnimation(options: AnimationOptions): void {
  const keys = ["title", "panels", "columns", "shared", "times", "frames", "duration", ...COLOR_KEYS];
  requireKnownKeys("animation", options, keys);
  checkFrame("animation", options, options.panels);
  requireInteger("The number of panels", options.panels.length, 1, MOST_PANELS);
  checkFields("Panel", options.panels, options);
  if (options.duration !== undefined) requirePositive("duration", options.duration);
  if (new Set(options.panels.map(({ trajectory }) => trajectory.axes.length === 1)).size > 1) {
    throw new InputError("An animation shows either lines or 2D fields. Make one of each.");
  }
  if (options.panels.some(({ trajectory }) => trajectory.steady)) {
    throw new InputError("Steady data has no time in which to play. Draw it with heatMaps or lineChart.");
  }
}

function formatClock(fields: Trajectory[]): string {
  const times = fields.map(formatTime);
  return `t = ${new Set(times).size === 1 ? times[0] : times.join(", ")}`;
}

function linePanel({ trajectory, title, range: given }: HeatMapPanel, scale: ColorScale): LinePanel {
  const log = scale.colors === "log";
  return {
    title,
    x: { label: "x" },
    y: { label: scale.label, log, range: given ?? padded(scale.range, 0.04, log) },
    series: [{ x: positionsOf(trajectory.axes[0]), y: trajectory.values }],
  };
}

/** Trajectories playing side by side: 2D fields in colour, and fields on a line as curves. */
export function animation(options: AnimationOptions): Figure {
  checkAnimation(options);
  const { title, columns, shared } = options;
  const panels = options.panels.map((panel) => slicePanel(panel, options));
  const trajectories = panels.map(({ trajectory }) => trajectory);
  const shown = selectMoments(trajectories, options, { most: MOST_FRAMES, pick: evenlyToLast })
    .map((fields) => fields.map((trajectory, i) => shownPanel({ ...panels[i], trajectory }, options)));
  const moments = shown.map((row) => row.map(({ trajectory }) => trajectory))
    .map((fields) => ({ caption: formatClock(fields), fields }));
  const film = { title, moments, duration: options.duration ?? moments.length / FRAMES_A_SECOND };

  // The scales span every frame, so that a colour or a height means the same throughout.
  const last = shown.at(-1)!;
  const scales = fitColorScales(last, shared, (i) => moments.map(({ fields }) => fields[i].values));
  const still = { title: `${title}, ${moments.at(-1)!.caption}`, columns };
  if (trajectories[0].axes.length > 1) {
    const maps = last.map((panel, i) => ({ ...panel, ...scales[i] }));
    return makeFigure({ kind: "heatMaps", ...still, shared, panels: maps }, film);
  }
  return makeFigure(
    { kind: "lineChart", ...still, panels: last.map((one, i) => linePanel(one, scales[i])) },
    film,
  );
}
