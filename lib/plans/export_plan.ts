// Turns the symmetries that hold for some data into a plan that other programs can draw from.
import { findDataSymmetries } from "../augmentation/data_symmetries.ts";
import { type Evidence, gatherEvidence } from "../augmentation/evidence.ts";
import { makePlan, type Plan } from "../augmentation/plan.ts";
import { describeResampling } from "../augmentation/planner.ts";
import { type Choice, chooseSymmetries } from "../augmentation/selection.ts";
import { type Dataset, listHeaders } from "../datasets/dataset.ts";
import { makePeriodic } from "../datasets/periodic.ts";
import type { Sample } from "../datasets/sample.ts";
import type { Equation } from "../equations/equation.ts";
import { AXIS_NAMES, isPeriodic, spacingOf } from "../grids/axis.ts";
import type { Header } from "../grids/trajectory.ts";
import { fitToChannels } from "../symmetries/fitting.ts";
import type { SymmetrySelection } from "../symmetries/select.ts";
import { Exporter } from "./exporter.ts";
import type { PlanVariables } from "./graph_matrices.ts";
import { listMissing } from "./missing.ts";
import {
  type AugmentationPlan,
  type KeptSymmetry,
  type LeftOutSymmetry,
  PLAN_FORMAT,
  PLAN_VERSION,
  type PlanAxis,
  type PlanChannel,
} from "./plan_file.ts";

/** What to plan for. The public `PlanSettings` explains each member. */
export interface ExportRequest {
  readonly equation?: Equation;
  readonly symmetries?: SymmetrySelection;
  readonly strengths?: Readonly<Record<string, number>>;
  readonly freeGrid?: boolean;
  /** The fields in the order of an array's channels, with their names in the file. Default: the layout's. */
  readonly channels?: readonly Pick<PlanChannel, "name" | "stored">[];
}

/** A window does not say where in its trajectory it lies, so nearly all of the data must be smooth enough to resample. */
const LEAST_SMOOTH_SHARE = 0.9;
/** Steps that agree this well are the same. Files often hold them in single precision. */
const SAME_STEP = 1e-5;

function listChannels({ components, given = [] }: Header, order?: ExportRequest["channels"]): PlanChannel[] {
  const fields = [...components.map((name) => ({ name, kind: "evolving" as const })), ...given];
  const findPlace = (name: string): number => {
    const place = order?.findIndex((channel) => channel.name === name) ?? -1;
    return place < 0 ? fields.length : place;
  };
  return fields.map(({ name, kind }) => ({ name, stored: order?.[findPlace(name)]?.stored ?? name, kind }))
    .sort((a, b) => findPlace(a.name) - findPlace(b.name));
}

function describeAxes(layout: Header, channels: readonly PlanChannel[], { fit }: Evidence): PlanAxis[] {
  const fields = [
    ...layout.components,
    ...layout.given?.filter(({ kind }) => kind === "static").map(({ name }) => name) ?? [],
  ];
  return layout.axes.map((axis, place) => {
    const rows = fit.mirrorRows?.[place];
    return {
      name: AXIS_NAMES[place],
      points: axis.points,
      spacing: spacingOf(axis),
      origin: axis.origin,
      periodic: isPeriodic(axis),
      wholeCells: fit.wholeCells?.includes(place) ?? false,
      ...rows &&
        {
          mirrorRows: channels.map(({ name }) =>
            rows[fields.indexOf(name)] ?? { offset: 0, keepsWall: false }
          ),
        },
    };
  });
}

function haveOneGrid(data: Dataset): boolean {
  const steps = listHeaders(data).map(({ axes, dt }) => [dt, ...axes.map(spacingOf)]);
  return steps.every((own) => own.every((step, place) => Math.abs(step / steps[0][place] - 1) <= SAME_STEP));
}

/** The plan for windows on the data's own grid, or on a free one. */
function planWindows(
  evidence: Evidence,
  choice: Choice,
  { equation, strengths = {}, freeGrid }: ExportRequest,
): Plan {
  const request = { equation, choice, strengths, evidence, sameGrid: !freeGrid };
  const resampled = freeGrid ? undefined : makePlan(evidence.data, { ...request, windowed: true });
  if (resampled && (!resampled.resampler || resampled.resampler.smoothShare >= LEAST_SMOOTH_SHARE)) {
    return resampled;
  }
  const plan = makePlan(evidence.data, { ...request, windowed: false });
  if (!resampled) return plan;
  const note = `the frames are too far apart: ${resampled.uses.at(-1)!.note}`;
  return { ...plan, uses: [...plan.uses, describeResampling(0, note)] };
}

/** Which symmetries hold for some data and over what ranges, before they are written as matrices. */
export function judgeData(
  given: Dataset,
  request: ExportRequest,
  sample?: Sample,
): { evidence: Evidence; choice: Choice; plan: Plan; missing: LeftOutSymmetry[] } {
  const { equation, symmetries = "full" } = request;
  const evidence = gatherEvidence(makePeriodic(given, sample), equation);
  const found = equation ? undefined : findDataSymmetries(evidence, symmetries);
  const choice = found?.choice ?? chooseSymmetries(equation, symmetries, given.header(0));
  const missing = found?.leftOut ?? (choice.full ? listMissing(equation!, choice) : []);
  return { evidence, choice, plan: planWindows(evidence, choice, request), missing };
}

/** The symmetries that hold for some data, with their ranges, as plain data. */
export function exportPlan(given: Dataset, request: ExportRequest, sample?: Sample): AugmentationPlan {
  const { equation, freeGrid = false } = request;
  const { evidence, choice, plan, missing } = judgeData(given, request, sample);
  const layout = given.header(0);
  const channels = listChannels(layout, request.channels);
  const names = channels.map(({ name }) => name);
  const spreads = [...evidence.scales.components, ...evidence.scales.given].map(({ center, spread }) =>
    spread || Math.abs(center) || 1
  );
  const ownNames = [...layout.components, ...layout.given?.map(({ name }) => name) ?? []];
  const graph: PlanVariables = {
    header: { ...layout, components: names },
    sizes: [
      layout.dt * Math.max(1, layout.frames - 1),
      ...layout.axes.map(({ length }) => length),
      ...names.map((name) => spreads[ownNames.indexOf(name)]),
    ],
    fit: (map) => fitToChannels(map, layout, names),
  };
  const stepsVary = !haveOneGrid(given);
  const exporter = new Exporter(evidence, graph, choice, stepsVary, freeGrid);
  const kept: KeptSymmetry[] = [];
  const leftOut: LeftOutSymmetry[] = [];
  for (const use of plan.uses) {
    const { name, label, strength, note = "its strength is 0" } = use;
    const symmetry = plan.symmetries.find((own) => own.name === name);
    const entry = strength === 0
      ? note
      : symmetry
      ? exporter.export(symmetry, use)
      : { name, label, share: strength, note };
    if (typeof entry === "string") leftOut.push({ name, label, reason: entry });
    else kept.push(entry);
  }
  return {
    format: PLAN_FORMAT,
    version: PLAN_VERSION,
    equation: equation?.text ?? null,
    axes: describeAxes(layout, channels, evidence),
    dt: layout.steady ? null : layout.dt,
    stepsVary,
    freeGrid,
    channels,
    shifts: evidence.fit.monotone ? "monotone" : "fourier",
    resamples: plan.resampler !== undefined,
    kept,
    leftOut: [...leftOut, ...missing],
  };
}
