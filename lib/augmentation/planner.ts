// Fits the range of each symmetry to the scales of some data, and leaves out those that do not hold for that data.
import { listHeaders } from "../datasets/dataset.ts";
import type { PeriodicData } from "../datasets/periodic.ts";
import { isLinear } from "../equations/system.ts";
import type { Layout } from "../grids/trajectory.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { InputError } from "../support/errors.ts";
import type { PointSymmetry, Symmetry } from "../symmetries/symmetry.ts";
import { type Combined, combineScalings, type Invariant } from "./combined_scalings.ts";
import { findFullParameter, findTallerSide } from "./effect.ts";
import { type Evidence, gatherEvidence, isShift } from "./evidence.ts";
import { byWholeCells, sometimes, within } from "./narrowing.ts";
import { centreOnPivots } from "./offsets.ts";
import { RESAMPLING } from "./selection.ts";
import {
  findGeometricObstacle,
  findObstacle,
  isAlwaysIdentity,
  judgeSymmetry,
  type Verdict,
} from "./strength.ts";
import { TimeResampler } from "./time_resampler.ts";
import type { Plan, PlanRequest, SymmetryUse } from "./plan_types.ts";

/** Tall waves make most of a model's error, so a resampled scaling reaches this much further towards them. */
const TALLER_REACH = 2.5;
/** Up to this many trajectories, a resampled scaling has its whole range. */
const FEW_TRAJECTORIES = 16;
/** With more, the range shrinks as their count to the minus this power, but never below `LEAST_REACH` of the whole. */
const REACH_DECAY = 2 / 3;
const LEAST_REACH = 0.2;
/** A scaling that only relabels dx and dt teaches little, and gets this share of its range. */
const RELABELLING_REACH = 0.5;
/** In "full", rules that mix are used this often: they cost several times as much as the rest. */
const MIXING_STRENGTH = 0.25;
/** A mixture is smoother than its parts, so a model that saw only mixtures would meet unfamiliar data in the test. */
export const USUAL_MIXED_SHARE = 0.5;
/** The error that interpolation in time may add to a window, unless the data's noise is larger. */
const TIME_TOLERANCE = 3e-4;
/** Steps of the bisection that finds the range within which positive fields stay positive. */
const HALVINGS = 12;

/**
 * The share of its range that a resampled scaling gets. It supplies the tall and fast waves that a small sample
 * lacks. A larger sample has those already, and a network would spend its steps on waves that no run contains.
 */
function findRangeShare(trajectories: number): number {
  return Math.max(LEAST_REACH, Math.min(1, FEW_TRAJECTORIES / trajectories) ** REACH_DECAY);
}

/** The entry of a plan that says for what share of the windows time is resampled, and why. */
export function describeResampling(share: number, note: string): SymmetryUse {
  return { name: RESAMPLING, label: "resampling in time", strength: share, note };
}

/** Makes the plan of one dataset. */
export class Planner {
  private readonly layout: Layout;
  private readonly resamples: boolean;
  private readonly evidence: Evidence;

  constructor(
    private readonly data: PeriodicData,
    private readonly request: PlanRequest,
    private readonly strengths: Readonly<Record<string, number>>,
  ) {
    this.layout = data.sample.trajectories[0];
    this.evidence = request.evidence ?? gatherEvidence(data, request.equation, request);
    this.resamples = this.asksToResample() && !this.evidence.flaws.shocks;
  }

  private asksToResample(): boolean {
    const { choice, windowed } = this.request;
    return choice.full && windowed && !this.layout.steady && this.strengths[RESAMPLING] !== 0;
  }

  /** What scalings must keep. A resampled window is read at its own dt again, whatever a scaling does to time. */
  private listInvariants(): Invariant[] {
    const { sameGrid } = this.request;
    const { axes, given = [], steady } = this.layout;
    const lengths = axes.flatMap(({ bounded }, axis) => {
      const reason = bounded
        ? `it would move the ends of ${AXIS_NAMES[axis]}, which is not periodic`
        : `it changes d${AXIS_NAMES[axis]}`;
      return sameGrid || bounded ? { of: { axis }, reason } : [];
    });
    const constants = given.flatMap(({ name }, parameter) =>
      this.evidence.scales.given[parameter].spread > 0
        ? []
        : { of: { parameter }, reason: `it would change ${name}, which is the same in all the data` }
    );
    return [
      ...lengths,
      ...sameGrid && !this.resamples && !steady ? [{ of: "time", reason: "it changes dt" } as const] : [],
      ...constants,
    ];
  }

  /** Each symmetry, with scalings combined so that they keep what they must. One that is asked for stays as it is. */
  private combine(): Combined[] {
    const { choice, sameGrid } = this.request;
    const symmetries = choice.symmetries.map((symmetry) =>
      choice.named.has(symmetry.name) ? symmetry : centreOnPivots(symmetry, this.evidence.pivots)
    );
    const open = symmetries.filter((symmetry) =>
      this.strengths[symmetry.name] !== 0 && (sameGrid || !this.isAsked(symmetry))
    );
    const combined = combineScalings(open, this.listInvariants(), this.layout);
    return symmetries.map((symmetry) => combined[open.indexOf(symmetry)] ?? { symmetry });
  }

  plan(): Plan {
    const fitted = this.combine().map((combined) => this.fit(combined));
    const kept = fitted.filter(({ use }) => use.strength > 0);
    const symmetries = kept.map(({ symmetry }) => symmetry);
    const uses = fitted.map(({ use }) => use);
    const { fit, flaws } = this.evidence;
    if (flaws.shocks && this.asksToResample()) {
      uses.push(describeResampling(0, "the data has shocks"));
    }
    if (!this.resamples) return { symmetries, fit, uses };
    const share = Math.min(1, this.strengths[RESAMPLING] ?? 1);
    const resampler = new TimeResampler(this.data, {
      symmetries,
      scalings: kept.flatMap(({ symmetry, use: { range } }) =>
        range && symmetry.kind === "continuous" && symmetry.at(range[1]).timeScale !== 1
          ? [{ symmetry, range }]
          : []
      ),
      components: this.evidence.scales.components,
      tolerance: Math.max(TIME_TOLERANCE, flaws.noise / 2),
      share,
      keepsStep: this.request.sameGrid,
    });
    return { symmetries, resampler, fit, uses: [...uses, this.reportResampling(resampler, share)] };
  }

  private reportResampling({ error, smoothShare }: TimeResampler, share: number): SymmetryUse {
    const measured = error === Infinity
      ? "there are too few frames to tell"
      : `its median error is ${error.toExponential(1)}`;
    if (!(smoothShare >= 0.5)) {
      this.request.onNotice?.(
        `Most frames are too far apart for resampling in time (${measured}), so windows there take whole strides.`,
      );
    }
    const note = `${measured}; ${Math.round(100 * smoothShare)}% of the intervals are smooth enough`;
    return describeResampling(share, note);
  }

  /** The modes of a linear equation do not interact, so a stretched window only adds modes that the data never has. */
  private addsOnlyUnusedModes(symmetry: Symmetry): boolean {
    const { equation } = this.request;
    if (!this.resamples || !equation || symmetry.kind !== "continuous" || !symmetry.range) return false;
    const oneLength = listHeaders(this.data.dataset).every(({ axes }) =>
      axes.every(({ length }, axis) => Math.abs(length / this.layout.axes[axis].length - 1) < 1e-9)
    );
    return oneLength && isLinear(equation.system) &&
      symmetry.at(symmetry.range).space.some((scale) => scale !== 0 && scale !== 1);
  }

  /** What the user names, or gives a strength, is used as told, whatever the data says. */
  private isAsked({ name }: Symmetry): boolean {
    return this.strengths[name] !== undefined || this.request.choice.named.has(name);
  }

  private judge(symmetry: Symmetry): Verdict {
    const chosen = this.strengths[symmetry.name];
    if (chosen === 0) return { strength: 0 };
    const asked = this.isAsked(symmetry);
    if (!asked && this.addsOnlyUnusedModes(symmetry)) {
      return {
        strength: 0,
        reason: "the equation is linear, so other lengths teach nothing about the data's one",
      };
    }
    const obstacle = findGeometricObstacle(symmetry, this.evidence) ?? findObstacle(symmetry, this.data);
    if (obstacle && asked) throw refuse(symmetry, obstacle);
    if (asked) return { strength: chosen ?? 1 };
    if (obstacle) return { strength: 0, reason: obstacle };
    if (isAlwaysIdentity(symmetry, this.data)) {
      return { strength: 0, reason: "on this grid it changes nothing" };
    }
    const verdict = judgeSymmetry(symmetry, this.evidence);
    const usual = symmetry.kind === "mixing" && this.request.choice.full ? MIXING_STRENGTH : 1;
    return { ...verdict, strength: usual * verdict.strength };
  }

  /** As much of one side of a range as keeps the sign of every field that has one. */
  private keepSigns(symmetry: PointSymmetry, end: number): { end: number; field?: string } {
    const endangered = (epsilon: number): string | undefined =>
      this.evidence.signs.findEndangered(symmetry.at(epsilon), "continuous");
    const field = symmetry.quantum || this.isAsked(symmetry) ? undefined : endangered(end);
    if (!field) return { end };
    let [safe, unsafe] = [0, end];
    for (let i = 0; i < HALVINGS; i++) {
      const middle = (safe + unsafe) / 2;
      if (endangered(middle)) unsafe = middle;
      else safe = middle;
    }
    return { end: safe, field };
  }

  private findRange(symmetry: PointSymmetry, strength: number): [number, number] {
    const full = findFullParameter(symmetry, this.layout, this.evidence.scales);
    const reach = strength * full;
    if (symmetry.at(full).timeScale === 1) return [-reach, reach];
    if (!this.resamples) return [-RELABELLING_REACH * reach, RELABELLING_REACH * reach];
    const side = findTallerSide(symmetry, full, this.layout, this.evidence.scales);
    const own = reach * findRangeShare(this.data.dataset.count);
    return [side < 0 ? -TALLER_REACH * own : -own, side > 0 ? TALLER_REACH * own : own];
  }

  private fit({ symmetry, reason: changed }: Combined): { symmetry: Symmetry; use: SymmetryUse } {
    const { strength, reason } = changed ? { strength: 0, reason: changed } : this.judge(symmetry);
    const use = { name: symmetry.name, label: symmetry.label, strength, ...reason && { note: reason } };
    if (strength === 0) return { symmetry, use };
    if (symmetry.kind === "mixing") {
      const share = this.request.mixedShare ?? (this.isAsked(symmetry) ? 1 : USUAL_MIXED_SHARE);
      return { symmetry: sometimes(symmetry, share * Math.min(1, strength)), use };
    }
    if (symmetry.kind === "discrete") return { symmetry: sometimes(symmetry, strength), use };
    if (this.request.choice.given.has(symmetry)) {
      const sample: PointSymmetry["sample"] = (random, trajectory) =>
        strength * symmetry.sample(random, trajectory);
      return { symmetry: symmetry.quantum ? sometimes(symmetry, strength) : { ...symmetry, sample }, use };
    }
    if (symmetry.range !== undefined || symmetry.quantum) {
      const [low, high] = this.findRange(symmetry, strength).map((end) => this.keepSigns(symmetry, end));
      const range = [low.end, high.end] as const;
      const signed = low.field ?? high.field;
      const limits = signed && !reason ? { note: `${signed} must keep its sign` } : {};
      return { symmetry: within(symmetry, range), use: { ...use, range, ...limits } };
    }
    const { unresolved, shocks } = this.evidence.flaws;
    if (!(unresolved || shocks) || !isShift(symmetry, this.layout, this.evidence.scales)) {
      return { symmetry: sometimes(symmetry, strength), use };
    }
    const note = `${
      shocks ? "the data has shocks" : "the grid does not resolve the data"
    }, so shifts are by whole cells`;
    return { symmetry: sometimes(byWholeCells(symmetry), strength), use: { ...use, note } };
  }
}

/** The error for a symmetry that was asked for, and cannot be applied. */
export function refuse({ name }: Symmetry, obstacle: string): InputError {
  return new InputError(
    `${name} cannot be applied to this data: ${obstacle}. Leave it out of the symmetries.`,
  );
}
