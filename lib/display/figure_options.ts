import type { Trajectory } from "../grids/trajectory.ts";

/** Which values a heat map shows, and how they become colours. */
export interface ColorOptions {
  /**
   * The component or static field to show, such as "v", "u_re", or "|u|" for a complex u. Default: the first
   * unknown, or its modulus.
   */
  component?: string;
  /** For 3D data, the position of the plane to show, such as `{ y: 0.5 }`. Default: the middle in z. */
  slice?: { x: number } | { y: number } | { z: number };
  /** What the colours show, written at the colour bar. Default: the component. */
  label?: string;
  /** Blue to red about zero (the default), from least to most (that of a modulus or a static field), or magnitudes on a log scale. */
  colors?: "diverging" | "sequential" | "log";
  /** The values at the two ends of the colour bar. Default: from the data. */
  range?: readonly [number, number];
}

/** One trajectory to draw. Its colour options override those of the figure. */
export interface HeatMapPanel extends ColorOptions {
  /** The field to draw. Values that are not finite are grey. */
  trajectory: Trajectory;
  /** Written above the panel. */
  title?: string;
}

/** A grid of space-time heat maps. */
export interface HeatMapsOptions extends ColorOptions {
  /** Written above the figure. */
  title: string;
  /** The panels, row by row; at most 36. */
  panels: readonly HeatMapPanel[];
  /** Panels in a row, at most 6. Default: up to three. */
  columns?: number;
  /** Whether panels with the same colour options share one scale. Default true. */
  shared?: boolean;
  /** Which way time runs. Default "vertical"; "horizontal" suits long rollouts. */
  timeAxis?: "vertical" | "horizontal";
  /** Written above each row of panels. */
  rowTitles?: readonly string[];
}

/**
 * Which frames to show. By default they are evenly spread, and paired by number where the trajectories have
 * equally many, else by time.
 */
export interface FrameChoice {
  /** Each trajectory shows its frame nearest to each of these times. */
  times?: readonly number[];
  /** In place of `times`: the numbers of the frames, from 0. */
  frames?: readonly number[];
}

/** 2D fields at up to 6 times; by default at 4, from the first to the last. */
export interface SnapshotsOptions extends ColorOptions, FrameChoice {
  /** Written above the figure. */
  title: string;
  /** The trajectories, one a row; at most 6. */
  rows: readonly HeatMapPanel[];
  /** Whether pictures with the same colour options share one scale. Default true. */
  shared?: boolean;
}

/** Trajectories that play side by side through up to 200 frames; by default up to 32. */
export interface AnimationOptions extends ColorOptions, FrameChoice {
  /** Written above the figure. */
  title: string;
  /** At most 6, all on lines or all in 2D. On a line, the colour options set the vertical axis. */
  panels: readonly HeatMapPanel[];
  /** Panels in a row. Default: up to three. */
  columns?: number;
  /** Whether panels with the same colour options share one scale. Default true. */
  shared?: boolean;
  /** The seconds that one pass takes. Default: a sixth of a second a frame. */
  duration?: number;
}

/** How a figure is written as SVG. */
export interface SvgOptions {
  /** Whether to keep only the last frame of an animation. Default false. */
  still?: boolean;
}

/** An axis of a line chart. */
export interface Axis {
  /** Written along the axis. */
  label?: string;
  /** Whether the scale is logarithmic. Values of zero or less are then left out. */
  log?: boolean;
  /** The values at its two ends. Default: from the data. */
  range?: readonly [number, number];
  /** Where the ticks go. Default: at round numbers. */
  ticks?: readonly number[];
  /** What to write at each of `ticks`, in place of its number. */
  tickLabels?: readonly string[];
}

/** One line, or one set of markers. */
export interface Series {
  /** Its entry in the legend. Series of one label look alike in every panel. */
  label?: string;
  /** The horizontal positions. */
  x: ArrayLike<number>;
  /** The values. NaN leaves a gap; the first infinite one is marked as a blow-up. */
  y: ArrayLike<number>;
  /** Half the height of each error bar. */
  error?: ArrayLike<number>;
  /** The lower ends of the error bars, where they are lopsided. */
  low?: ArrayLike<number>;
  /** The upper ends of the error bars, where they are lopsided. */
  high?: ArrayLike<number>;
  /** Whether to draw the errors as a shaded band instead of bars. */
  band?: boolean;
  /** How the points are joined. Default "solid". */
  line?: "solid" | "dashed" | "dotted" | "none";
  /** Whether the points are marked. Default: where there are error bars or there is no line. */
  markers?: boolean | "hollow";
  /** Series of one group, such as data and its fit, share colour and marker shape. Default: the label. */
  group?: string;
  /** The x at which it blew up, marked by an arrow at the top of the panel. */
  blowUpAt?: number;
}

/** One pair of axes. Its axis options override those of the figure. */
export interface LinePanel {
  /** Written above the panel. */
  title?: string;
  /** What to draw. */
  series: readonly Series[];
  /** The horizontal axis. */
  x?: Axis;
  /** The vertical axis. */
  y?: Axis;
}

/** A line chart: either one panel of `series`, or a grid of `panels` under one legend. */
export interface LineChartOptions {
  /** Written above the figure. */
  title: string;
  /** The horizontal axis. */
  x?: Axis;
  /** The vertical axis. */
  y?: Axis;
  /** What to draw, where there is one panel. */
  series?: readonly Series[];
  /** The panels, row by row; at most 36. */
  panels?: readonly LinePanel[];
  /** Panels in a row, at most 6. Default: up to three. */
  columns?: number;
  /** Whether panels with the same vertical axis options share one range. Default false. */
  shared?: boolean;
}
