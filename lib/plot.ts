/**
 * Figures, animations, tables, prose and progress bars. Each is a value that a notebook shows, and a figure can be
 * saved as SVG.
 *
 * ```ts
 * import { solve } from "@lpsda/lpsda";
 * import { heatMaps, show } from "@lpsda/lpsda/plot";
 *
 * const initial = Array.from({ length: 32 }, (_, j) => Math.sin(2 * Math.PI * j / 32));
 * const trajectory = solve("kdv", { initial, length: 16, dt: 0.1, frames: 10 });
 * await show(heatMaps({ title: "KdV", panels: [{ trajectory }] }));
 * ```
 * @module
 */

// Figures, and the parts of a trajectory to draw
export { frameOf, selectComponents } from "./api/trajectory.ts";
export {
  animation,
  type AnimationOptions,
  difference,
  type Figure,
  type HeatMapPanel,
  heatMaps,
  type HeatMapsOptions,
  lineChart,
  openInteractive,
  saveFigure,
  snapshots,
  type SnapshotsOptions,
} from "./api/plot.ts";
export type {
  Axis,
  ColorOptions,
  FrameChoice,
  LineChartOptions,
  LinePanel,
  Series,
  SvgOptions,
} from "./display/figure_options.ts";

// Text and progress
export { progressBar } from "./display/progress_bar.ts";
export { type Displayable, show } from "./display/displayable.ts";
export { prose } from "./display/prose.ts";
export { table, type TableRow } from "./display/table.ts";
export { scoreTable } from "./reports/score_table.ts";
export { algebraView } from "./api/algebra.ts";
export type { AlgebraView } from "./display/algebra.ts";
