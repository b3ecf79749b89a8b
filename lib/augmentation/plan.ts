// A plan is the symmetries that some data bears, with their ranges, and the reason for each that is left out.
import { listHeaders } from "../datasets/dataset.ts";
import type { PeriodicData } from "../datasets/periodic.ts";
import type { Equation } from "../equations/equation.ts";
import { isLinear } from "../equations/system.ts";
import type { Layout } from "../grids/trajectory.ts";
import { chooseExamined } from "../inspection/measures.ts";
import { InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import { mixedComponents } from "../symmetries/actions.ts";
import type { PointSymmetry, Symmetry } from "../symmetries/symmetry.ts";
import { dataScalesOf } from "./data_scales.ts";
import { fullParameter, tallerSide } from "./effect.ts";
import { measureFlaws } from "./flaws.ts";
import { LocalRule } from "./local_rule.ts";
import { byWholeCells, sometimes, within } from "./narrowing.ts";
import { type Choice, requireStrengths, RESAMPLING } from "./selection.ts";
import { type Evidence, findObstacle, isShift, judgeSymmetry, type Verdict } from "./strength.ts";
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
export interface PlanRequest extends Pick<WorkOptions, "onNotice"> {
  readonly equation?: Equation;
  readonly choice: Choice;
  /** Strengths by name, for ranges that follow the data. Without it, the ranges are the paper's fixed ones. */
  readonly strengths?: Readonly<Record<string, number>>;
  /** Whether the data comes from our own solver, and so need not be checked against the equation. */
  readonly generated?: boolean;
  /** Whether windows are shorter than trajectories, so that they can be resampled. */
  readonly windowed: boolean;
  /** The share of windows that a rule mixes at strength 1, if not the usual one. */
  readonly mixedShare?: number;
}

/** Symmetries that are fitted to some data, ready to be drawn from. */
export interface Plan {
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
/** A mixture is smoother than its parts, so a model that saw only mixtures would meet unfamiliar data in the test. */
const USUAL_MIXED_SHARE = 0.5;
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

class Planner {
  private readonly layout: Layout;
  private readonly resamples: boolean;
  private readonly evidence: Evidence;

  constructor(
    private readonly data: PeriodicData,
    private readonly request: PlanRequest,
    private readonly strengths: Readonly<Record<string, number>>,
  ) {
    const { equation, choice, generated, windowed } = request;
    const { trajectories } = data.sample;
    this.layout = trajectories[0];
    this.resamples = choice.full && windowed && strengths[RESAMPLING] !== 0;
    this.evidence = {
      data,
      scales: dataScalesOf(trajectories, classesOf(equation, this.layout)),
      flaws: measureFlaws(trajectories, generated ? undefined : equation),
      localRule: new LocalRule(chooseExamined(trajectories)),
    };
  }

  plan(): Plan {
    const fitted = this.request.choice.symmetries.map((symmetry) => this.fit(symmetry));
    const kept = fitted.filter(({ use }) => use.strength > 0);
    const symmetries = kept.map(({ symmetry }) => symmetry);
    const uses = fitted.map(({ use }) => use);
    if (!this.resamples) return { symmetries, uses };
    const share = Math.min(1, this.strengths[RESAMPLING] ?? 1);
    const resampler = new TimeResampler(this.data, {
      symmetries,
      scalings: kept.flatMap(({ symmetry, use: { range } }) =>
        range && symmetry.kind === "continuous" && symmetry.at(range[1]).timeScale !== 1
          ? [{ symmetry, range }]
          : []
      ),
      components: this.evidence.scales.components,
      tolerance: Math.max(TIME_TOLERANCE, this.evidence.flaws.noise / 2),
      share,
    });
    return { symmetries, resampler, uses: [...uses, this.reportResampling(resampler, share)] };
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
    return { name: RESAMPLING, label: "resampling in time", strength: share, note };
  }

  /** The modes of a linear equation do not interact, so a stretched window only adds modes that the data never has. */
  private stretchesInVain(symmetry: Symmetry): boolean {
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
    if (!asked && this.stretchesInVain(symmetry)) {
      return {
        strength: 0,
        reason: "the equation is linear, so other lengths teach nothing about the data's one",
      };
    }
    const usual = symmetry.kind === "mixing" && this.request.choice.full ? MIXING_STRENGTH : 1;
    const verdict = asked ? { strength: chosen ?? 1 } : judgeSymmetry(symmetry, this.evidence);
    if (verdict.strength === 0) return verdict;
    const obstacle = findObstacle(symmetry, this.data);
    if (obstacle && asked) throw refuse(symmetry, obstacle);
    if (obstacle) return { strength: 0, reason: obstacle };
    return asked ? verdict : { ...verdict, strength: usual * verdict.strength };
  }

  private findRange(symmetry: PointSymmetry, strength: number): [number, number] {
    const full = fullParameter(symmetry, this.layout, this.evidence.scales);
    const reach = strength * full;
    if (symmetry.at(full).timeScale === 1) return [-reach, reach];
    if (!this.resamples) return [-RELABELLING_REACH * reach, RELABELLING_REACH * reach];
    const side = tallerSide(symmetry, full, this.layout, this.evidence.scales);
    return [side < 0 ? -TALLER_REACH * reach : -reach, side > 0 ? TALLER_REACH * reach : reach];
  }

  private fit(symmetry: Symmetry): { symmetry: Symmetry; use: SymmetryUse } {
    const { strength, reason } = this.judge(symmetry);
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
      const range = this.findRange(symmetry, strength);
      return { symmetry: within(symmetry, range), use: { ...use, range } };
    }
    if (!this.evidence.flaws.unresolved || !isShift(symmetry, this.layout, this.evidence.scales)) {
      return { symmetry: sometimes(symmetry, strength), use };
    }
    const note = "the grid does not resolve the data, so shifts are by whole cells";
    return { symmetry: sometimes(byWholeCells(symmetry), strength), use: { ...use, note } };
  }
}

function refuse({ name }: Symmetry, obstacle: string): InputError {
  return new InputError(
    `${name} cannot be applied to this data: ${obstacle}. Leave it out of the symmetries.`,
  );
}

/** The symmetries as they are, but for those that cannot be applied. */
function withFixedRanges(data: PeriodicData, { choice, mixedShare = USUAL_MIXED_SHARE }: PlanRequest): Plan {
  const uses = choice.symmetries.map((symmetry): SymmetryUse => {
    const { name, label } = symmetry;
    const obstacle = findObstacle(symmetry, data);
    if (obstacle && choice.named.has(name)) throw refuse(symmetry, obstacle);
    if (obstacle) return { name, label, strength: 0, note: obstacle };
    const range = symmetry.kind === "continuous" ? symmetry.range : undefined;
    return { name, label, strength: 1, ...range && { range: [-range, range] } };
  });
  const kept = choice.symmetries.filter((_, i) => uses[i].strength > 0);
  return { symmetries: kept.map((one) => one.kind === "mixing" ? sometimes(one, mixedShare) : one), uses };
}

function describeLimits(uses: readonly SymmetryUse[]): string[] {
  const limited = uses.filter(({ name, note }) => note && name !== RESAMPLING);
  const describe = ({ strength, note }: SymmetryUse): string => {
    if (strength === 0) return `left out: ${note}`;
    return strength < 1 ? `weakened to ${strength.toPrecision(2)}: ${note}` : `limited: ${note}`;
  };
  return [...Map.groupBy(limited, describe)].map(([verdict, members]) => {
    const names = members.map(({ name, label }) => `${name} (${label})`).join(", ");
    return `${names} ${members.length === 1 ? "is" : "are"} ${verdict}.`;
  });
}

/** Fits the chosen symmetries to some data, and says which of them it weakens or leaves out. */
export function makePlan(
  data: PeriodicData,
  request: PlanRequest,
): Plan {
  const { choice, strengths } = request;
  requireStrengths(strengths ?? {}, choice);
  if (choice.symmetries.length === 0) return { symmetries: [], uses: [] };
  const plan = strengths ? new Planner(data, request, strengths).plan() : withFixedRanges(data, request);
  for (const notice of describeLimits(plan.uses)) request.onNotice?.(notice);
  return plan;
}
