// All that is measured on some data before its symmetries are judged. It is measured once, on the sample.
import type { PeriodicData } from "../datasets/periodic.ts";
import type { Equation } from "../equations/equation.ts";
import type { Layout } from "../grids/trajectory.ts";
import { chooseExamined } from "../inspection/measures.ts";
import { mixedComponents } from "../symmetries/actions.ts";
import { deriveCatalogue } from "../symmetries/catalogue.ts";
import type { GridFit } from "../symmetries/move.ts";
import type { PointSymmetry, Symmetry } from "../symmetries/symmetry.ts";
import type { Boundaries } from "./boundary_values.ts";
import { type DataScales, measureDataScales, type Pooling } from "./data_scales.ts";
import { findMovedAxes } from "./effect.ts";
import { findMirrorRows, measureEnds } from "./ends.ts";
import { type Flaws, measureFlaws } from "./flaws.ts";
import { LocalRule } from "./local_rule.ts";
import { findFreeFields, measurePivots, type Pivot } from "./offsets.ts";
import { StatisticsTest } from "./same_statistics.ts";
import { Signs } from "./signs.ts";

/** What is known of some data. */
export interface Evidence {
  readonly data: PeriodicData;
  readonly scales: DataScales;
  readonly flaws: Flaws;
  readonly signs: Signs;
  /** The levels about which fields are scaled and negated, where those are not zero. */
  readonly pivots: readonly Pivot[];
  /** Present if an axis is bounded. */
  readonly boundaries?: Boundaries;
  /** How moves are put on its grid. */
  readonly fit: GridFit;
  /** Whether nothing in the equation depends on the position along an axis. */
  slides(axis: number): boolean;
  /** Whether nothing in it depends on the time. */
  readonly isAutonomous: boolean;
  /** Two tests that need no equation, and that measure nothing until they are asked. */
  readonly localRule: LocalRule;
  readonly statistics: StatisticsTest;
}

/** Which of a layout's components share a scale, because the equation's symmetries mix them. */
export function findPooling(equation: Equation | undefined, layout: Layout): Pooling {
  if (!equation) return { classes: [], free: [] };
  const names = equation.system.components;
  const classes = mixedComponents(equation).map((members) =>
    members.map((member) => layout.components.indexOf(names[member])).filter((place) => place >= 0)
  );
  return { classes, free: findFreeFields(equation, layout).map(({ place }) => place) };
}

/** Whether a symmetry is one that any scheme on the grid keeps: a shift, a mirror, a turn or a phase. */
export function isRigid(symmetry: Symmetry): boolean {
  if (symmetry.kind === "mixing") return false;
  if (symmetry.kind === "discrete") return symmetry.at(1).timeScale > 0;
  return symmetry.range === undefined && !symmetry.quantum;
}

/** Whether a symmetry only shifts space, by an amount that does not change with time. */
export function isShift(symmetry: Symmetry, layout: Layout, scales: DataScales): symmetry is PointSymmetry {
  return symmetry.kind === "continuous" && isRigid(symmetry) &&
    findMovedAxes(symmetry, layout, scales).length > 0;
}

/**
 * Examines some data. Data that is `generated` comes from our own solver, and is not checked against the equation.
 * With `forTraining`, the user never sees the copies. A field to which any constant may be added, such as a
 * temperature, may then turn negative in them.
 */
export function gatherEvidence(
  data: PeriodicData,
  equation: Equation | undefined,
  { generated = false, forTraining = false }: { generated?: boolean; forTraining?: boolean } = {},
): Evidence {
  const { trajectories } = data.sample;
  const [layout] = trajectories;
  const scales = measureDataScales(trajectories, findPooling(equation, layout));
  const flaws = measureFlaws(trajectories, equation, generated);
  const shifts = equation &&
    deriveCatalogue(equation).usable.filter((symmetry) => isShift(symmetry, layout, scales));
  const slides = (axis: number): boolean =>
    shifts?.some((shift) => findMovedAxes(shift, layout, scales).join() === `${axis}`) ?? true;

  const spreads = scales.components.map(({ spread }) => spread);
  const ends = layout.axes.some(({ bounded }) => bounded)
    ? measureEnds(trajectories, spreads, flaws.noise)
    : undefined;
  const statics = layout.given?.filter(({ kind }) => kind === "static").length ?? 0;
  const fit: GridFit = {
    mirrorRows: ends?.map((own) => own && findMirrorRows(own, statics)),
    // A medium often has jumps, and never travels, so it is never interpolated.
    wholeCells: flaws.unresolved || flaws.shocks || statics > 0 ? [...layout.axes.keys()].filter(slides) : [],
    monotone: flaws.shocks,
    keepsOrigins: true,
  };
  const runs = chooseExamined(trajectories);
  const conditioned = layout.steady
    ? layout.components.length
    : equation?.system.components.length ?? layout.components.length;
  const free = findFreeFields(equation, layout);
  return {
    ...{ data, scales, flaws, fit, slides },
    isAutonomous: !equation ||
      deriveCatalogue(equation).usable.some((one) => one.kind !== "mixing" && one.shiftsTime),
    signs: new Signs(trajectories, scales.times, forTraining ? free.map(({ place }) => place) : []),
    pivots: measurePivots(free, scales.components, runs, ends),
    boundaries: ends && { ends, fit, runs, spreads, conditioned },
    localRule: new LocalRule(runs),
    statistics: new StatisticsTest(trajectories),
  };
}
