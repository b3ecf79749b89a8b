// One symmetry of a plan, in the form that the file holds.
import { findMovedAxes } from "../augmentation/effect.ts";
import { type Evidence, isShift } from "../augmentation/evidence.ts";
import type { SymmetryUse } from "../augmentation/plan.ts";
import { USUAL_MIXED_SHARE } from "../augmentation/planner.ts";
import type { Choice } from "../augmentation/selection.ts";
import { spacingOf } from "../grids/axis.ts";
import { Random } from "../numerics/random.ts";
import type { PointSymmetry, Symmetry } from "../symmetries/symmetry.ts";
import { describeEffect } from "./effect_text.ts";
import { type PlanVariables, readElement, readGenerator } from "./graph_matrices.ts";
import type { KeptSymmetry } from "./plan_file.ts";

/** Enough draws to meet every element of a discrete symmetry. */
const DRAWS = 2048;
const NOT_AFFINE = "it changes with time in a way that a plan cannot hold";

/** Always draws one end of a range, and so shows how far a symmetry goes. */
class EndOfRange extends Random {
  constructor(private readonly isTop: boolean) {
    super();
  }

  override uniform(low = 0, high = 1): number {
    return this.isTop ? high : low;
  }
}

/** Writes each planned symmetry as matrices, or gives the reason why it cannot be written so. */
export class Exporter {
  constructor(
    private readonly evidence: Evidence,
    private readonly graph: PlanVariables,
    private readonly choice: Choice,
    private readonly stepsVary: boolean,
    private readonly freeGrid: boolean,
  ) {}

  export(symmetry: Symmetry, use: SymmetryUse): KeptSymmetry | string {
    const { name, label, note, strength } = use;
    const entry = { name, label, share: use.range ? 1 : Math.min(1, strength), ...note && { note } };
    if (symmetry.kind === "mixing") {
      if (name !== "superposition") {
        return "it needs more than arithmetic on windows, so only lpsda's own training has it";
      }
      if (this.stepsVary) return "the trajectories differ in dx or dt";
      const share = entry.share * (this.choice.named.has(name) ? 1 : USUAL_MIXED_SHARE);
      return { ...entry, share, range: [0, 1], mixes: true };
    }
    if (symmetry.shiftsTime) return entry;
    const form = symmetry.kind === "discrete" || symmetry.quantum
      ? this.listElements(symmetry)
      : this.findFlow(symmetry, use);
    if (typeof form === "string") return form;
    if (form.elements?.length === 1) return "on this grid it changes nothing";
    const matrices = form.generator ? [form.generator] : form.elements!.map(({ matrix }) => matrix);
    const readsTime = matrices.some((rows) => rows.slice(1).some(([onTime]) => onTime !== 0));
    const scalesTime = form.generator !== undefined && form.generator[0][0] !== 0;
    // A window counts its time from its own first frame, which is right only if every time is like every other.
    if ((readsTime || scalesTime || matrices.some(([[scale]]) => scale < 0)) && !this.evidence.isAutonomous) {
      return "the equation depends on the time, which a window does not know";
    }
    return {
      ...entry,
      ...form,
      ...this.stepsVary && readsTime && { needsSteps: true },
      ...scalesTime && !this.freeGrid && { needsResampling: true },
    };
  }

  private listElements(symmetry: PointSymmetry): Partial<KeptSymmetry> | string {
    if (symmetry.quantum && this.stepsVary) {
      return "its speeds depend on the length, in which the trajectories differ";
    }
    const random = new Random("elements");
    const header = this.evidence.data.dataset.header(0);
    const parameters = new Set(Array.from({ length: DRAWS }, () => symmetry.sample(random, header) + 0));
    const elements = [...parameters].sort((a, b) => a - b).map((parameter) =>
      readElement(symmetry, parameter, this.graph)
    );
    if (!elements.every((element) => element !== undefined)) return NOT_AFFINE;
    if (!symmetry.quantum) return { elements };
    return elements.length > 1
      ? { elements, range: [elements[0].parameter, elements.at(-1)!.parameter] }
      : "its smallest speed is too fast for this data";
  }

  private findFlow(symmetry: PointSymmetry, use: SymmetryUse): Partial<KeptSymmetry> | string {
    const { data, scales, flaws } = this.evidence;
    const header = data.dataset.header(0);
    const whole = this.choice.symmetries.find(({ name }) => name === symmetry.name) as PointSymmetry;
    const [low, high] = use.range ??
      [false, true].map((isTop) => whole.sample(new EndOfRange(isTop), header));
    const range = [low, high] as const;
    const generator = readGenerator(symmetry, range, this.graph);
    if (!generator) return NOT_AFFINE;
    const flow = { range, effect: describeEffect(generator, range, this.graph), generator };
    if (!(flaws.unresolved || flaws.shocks) || !isShift(symmetry, header, scales)) return flow;
    const [axis] = findMovedAxes(symmetry, header, scales);
    return { ...flow, step: spacingOf(header.axes[axis]) / Math.abs(generator[1 + axis].at(-1)!) };
  }
}
