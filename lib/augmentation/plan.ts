import type { Equation } from "../equations/equation.ts";
import { isLinear } from "../equations/system.ts";
import { type Layout, type Trajectory } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import { mixedComponents } from "../symmetries/actions.ts";
import type { PointSymmetry, Symmetry } from "../symmetries/symmetry.ts";
import { type Caution, cautionFor, type Flaws, flawsOf, isShift, obstacleTo } from "./caution.ts";
import { type DataScales, dataScalesOf } from "./data_scales.ts";
import { actionOf, fullParameter, tallerSide } from "./effect.ts";
import { type Choice, requireStrengths, RESAMPLING } from "./selection.ts";
import { TimeResampler } from "./time_resampler.ts";

/** How one symmetry, or resampling in time, is used. */
export interface SymmetryUse {
  /** Such as "g3", or "resample". */
  readonly name: string;
  /** What it does in words. */
  readonly label: string;
  /** A factor on its range; or, where it has none, on how often it is used. At 0 it is left out. */
  readonly strength: number;
  /** The parameters that are drawn, in the data's units. */
  readonly range?: readonly [number, number];
  /** Why it is weaker than usual, or what was measured for it. */
  readonly note?: string;
}

/** What to plan. */
export interface AugmentationRequest extends Pick<WorkOptions, "onNotice"> {
  readonly equation?: Equation;
  readonly choice: Choice;
  /** Strengths by name, for ranges that follow the data. Without it, the ranges are the paper's fixed ones. */
  readonly strengths?: Readonly<Record<string, number>>;
  /** Whether the data comes from our own solver, and so need not be checked against the equation. */
  readonly generated?: boolean;
  /** Whether windows are shorter than trajectories, so that they can be resampled. */
  readonly windowed: boolean;
}

/** Symmetries that are fitted to some data, ready to be drawn from. */
export interface Augmentation {
  readonly symmetries: readonly Symmetry[];
  readonly resampler?: TimeResampler;
  readonly uses: readonly SymmetryUse[];
}

/** Tall waves make most of a model's error, so a resampled scaling reaches this much further towards them. */
const TALLER_REACH = 2.5;
/** A scaling that only relabels dx and dt teaches little, and gets this share of its range. */
const RELABELLING_REACH = 0.5;
/** In "full", rules that mix are used this often: they cost several times as much as the rest. */
const MIXING_STRENGTH = 0.25;
/** The error that interpolation in time may add to a window, unless the data's noise is larger. */
const TIME_TOLERANCE = 3e-4;

/** The classes of a layout's components that the equation's symmetries mix. */
export function classesOf(equation: Equation | undefined, layout: Layout): number[][] {
  if (!equation) return [];
  const names = equation.system.components;
  return mixedComponents(equation).map((members) =>
    members.map((member) => layout.components.indexOf(names[member])).filter((place) => place >= 0)
  );
}

/** A symmetry that is the identity but for a share of its draws. */
function sometimes(symmetry: Symmetry, share: number): Symmetry {
  if (share >= 1) return symmetry;
  const sample: PointSymmetry["sample"] = (random, trajectory) =>
    random.uniform() < share ? symmetry.sample(random, trajectory) : 0;
  return { ...symmetry, sample } as Symmetry;
}

/** A group whose parameter is drawn from a range, and rounded to its quantum if it has one. */
function within(symmetry: PointSymmetry, [low, high]: readonly [number, number]): PointSymmetry {
  return {
    ...symmetry,
    sample(random, trajectory) {
      const epsilon = random.uniform(low, high);
      const quantum = symmetry.quantum?.(trajectory);
      return quantum ? Math.round(epsilon / quantum) * quantum : epsilon;
    },
  };
}

function byWholeCells(shift: PointSymmetry): PointSymmetry {
  return {
    ...shift,
    sample(random, trajectory) {
      const speeds = actionOf(shift.at(1), trajectory).at(0).shift;
      const axis = speeds.findIndex((speed) => speed !== 0);
      const { length, points } = trajectory.axes[axis];
      return random.integer(points) * length / points / speeds[axis];
    },
  };
}

class Planner {
  private readonly sample: Trajectory;
  private readonly resamples: boolean;
  private readonly scales: DataScales;
  private readonly flaws: Flaws;

  constructor(
    private readonly trajectories: readonly Trajectory[],
    private readonly request: AugmentationRequest,
    private readonly strengths: Readonly<Record<string, number>>,
  ) {
    const { equation, choice, generated, windowed } = request;
    this.sample = trajectories[0];
    this.resamples = choice.full && windowed && strengths[RESAMPLING] !== 0;
    this.scales = dataScalesOf(trajectories, classesOf(equation, this.sample));
    this.flaws = flawsOf(trajectories, generated ? undefined : equation);
  }

  plan(): Augmentation {
    const fitted = this.request.choice.symmetries.map((symmetry) => this.fit(symmetry));
    const kept = fitted.filter(({ use }) => use.strength > 0);
    const symmetries = kept.map(({ symmetry }) => symmetry);
    const uses = fitted.map(({ use }) => use);
    if (!this.resamples) return { symmetries, uses };
    const share = Math.min(1, this.strengths[RESAMPLING] ?? 1);
    const resampler = new TimeResampler(this.trajectories, {
      symmetries,
      scalings: kept.flatMap(({ symmetry, use: { range } }) =>
        range && symmetry.kind === "continuous" && symmetry.at(range[1]).timeScale !== 1
          ? [{ symmetry, range }]
          : []
      ),
      components: this.scales.components,
      tolerance: Math.max(TIME_TOLERANCE, this.flaws.noise / 2),
      share,
    });
    return { symmetries, resampler, uses: [...uses, this.useOf(resampler, share)] };
  }

  private useOf({ error, smoothShare }: TimeResampler, share: number): SymmetryUse {
    const measured = error === Infinity
      ? "there are too few frames to tell"
      : `its median error is ${error.toExponential(1)}`;
    if (!(smoothShare >= 0.5)) {
      this.request.onNotice?.(
        `Most frames are too far apart for resampling in time (${measured}), so windows there take whole strides.`,
      );
    }
    const note = `${measured}; ${Math.round(100 * smoothShare)}% of the intervals are smooth enough`;
    return { name: RESAMPLING, label: "resampling in time", strength: share, note };
  }

  /** The modes of a linear equation do not interact, so a stretched window only adds modes that the data never has. */
  private stretchesInVain(symmetry: Symmetry): boolean {
    const { equation } = this.request;
    if (!this.resamples || !equation || symmetry.kind !== "continuous" || !symmetry.range) return false;
    const oneLength = this.trajectories.every(({ axes }) =>
      Math.abs(axes[0].length / this.sample.axes[0].length - 1) < 1e-9
    );
    return oneLength && isLinear(equation.system) && symmetry.at(symmetry.range).spaceScale !== 1;
  }

  private cautionOf(symmetry: Symmetry): Caution {
    const chosen = this.strengths[symmetry.name];
    if (chosen === 0) return { strength: 0 };
    const asked = chosen !== undefined || this.request.choice.named.has(symmetry.name);
    if (!asked && this.stretchesInVain(symmetry)) {
      return {
        strength: 0,
        reason: "the equation is linear, so other lengths teach nothing about the data's one",
      };
    }
    const usual = symmetry.kind === "mixing" && this.request.choice.full ? MIXING_STRENGTH : 1;
    const caution = asked
      ? { strength: chosen ?? 1 }
      : cautionFor(symmetry, this.trajectories, this.scales, this.flaws);
    if (caution.strength === 0) return caution;
    const obstacle = obstacleTo(symmetry, this.trajectories);
    if (obstacle && asked) throw refusalOf(symmetry, obstacle);
    if (obstacle) return { strength: 0, reason: obstacle };
    return asked ? caution : { ...caution, strength: usual * caution.strength };
  }

  private rangeOf(symmetry: PointSymmetry, strength: number): [number, number] {
    const full = fullParameter(symmetry, this.sample, this.scales);
    const reach = strength * full;
    if (symmetry.at(full).timeScale === 1) return [-reach, reach];
    if (!this.resamples) return [-RELABELLING_REACH * reach, RELABELLING_REACH * reach];
    const side = tallerSide(symmetry, full, this.sample, this.scales);
    return [side < 0 ? -TALLER_REACH * reach : -reach, side > 0 ? TALLER_REACH * reach : reach];
  }

  private fit(symmetry: Symmetry): { symmetry: Symmetry; use: SymmetryUse } {
    const { strength, reason } = this.cautionOf(symmetry);
    const use = { name: symmetry.name, label: symmetry.label, strength, ...reason && { note: reason } };
    if (strength === 0) return { symmetry, use };
    if (symmetry.kind !== "continuous") return { symmetry: sometimes(symmetry, strength), use };
    if (this.request.choice.given.has(symmetry)) {
      const sample: PointSymmetry["sample"] = (random, trajectory) =>
        strength * symmetry.sample(random, trajectory);
      return { symmetry: symmetry.quantum ? sometimes(symmetry, strength) : { ...symmetry, sample }, use };
    }
    if (symmetry.range !== undefined || symmetry.quantum) {
      const range = this.rangeOf(symmetry, strength);
      return { symmetry: within(symmetry, range), use: { ...use, range } };
    }
    if (!this.flaws.unresolved || !isShift(symmetry, this.sample, this.scales)) {
      return { symmetry: sometimes(symmetry, strength), use };
    }
    const note = "the grid does not resolve the data, so shifts are by whole cells";
    return { symmetry: sometimes(byWholeCells(symmetry), strength), use: { ...use, note } };
  }
}

function refusalOf({ name }: Symmetry, obstacle: string): InputError {
  return new InputError(
    `${name} cannot be applied to this data: ${obstacle}. Leave it out of the symmetries.`,
  );
}

/** The symmetries as they are, but for those that cannot be applied. */
function withFixedRanges(trajectories: readonly Trajectory[], { choice }: AugmentationRequest): Augmentation {
  const uses = choice.symmetries.map((symmetry): SymmetryUse => {
    const { name, label } = symmetry;
    const obstacle = obstacleTo(symmetry, trajectories);
    if (obstacle && choice.named.has(name)) throw refusalOf(symmetry, obstacle);
    if (obstacle) return { name, label, strength: 0, note: obstacle };
    const range = symmetry.kind === "continuous" ? symmetry.range : undefined;
    return { name, label, strength: 1, ...range && { range: [-range, range] } };
  });
  return { symmetries: choice.symmetries.filter((_, i) => uses[i].strength > 0), uses };
}

function noticesOf(uses: readonly SymmetryUse[]): string[] {
  const cautious = uses.filter(({ name, note }) => note && name !== RESAMPLING);
  const verdictOf = ({ strength, note }: SymmetryUse): string => {
    if (strength === 0) return `left out: ${note}`;
    return strength < 1 ? `weakened to ${strength.toPrecision(2)}: ${note}` : `limited: ${note}`;
  };
  return [...Map.groupBy(cautious, verdictOf)].map(([verdict, members]) => {
    const names = members.map(({ name, label }) => `${name} (${label})`).join(", ");
    return `${names} ${members.length === 1 ? "is" : "are"} ${verdict}.`;
  });
}

/** Fits the chosen symmetries to some data, and says which of them it weakens or leaves out. */
export function planAugmentation(
  trajectories: readonly Trajectory[],
  request: AugmentationRequest,
): Augmentation {
  const { choice, strengths } = request;
  requireStrengths(strengths ?? {}, choice);
  if (choice.symmetries.length === 0 || trajectories.length === 0) return { symmetries: [], uses: [] };
  const augmentation = strengths
    ? new Planner(trajectories, request, strengths).plan()
    : withFixedRanges(trajectories, request);
  for (const notice of noticesOf(augmentation.uses)) request.onNotice?.(notice);
  return augmentation;
}
