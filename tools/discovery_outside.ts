// What discovery says of data whose law is outside its library. Every equation that it returns there is wrong.
import { percent } from "../lib/discovery/causes.ts";
import { discover } from "../lib/discovery/discover.ts";
import type { Discovery } from "../lib/discovery/result.ts";
import { sharedSymmetries } from "../lib/discovery/shared_symmetries.ts";
import { equationFor } from "../lib/equations/equation_for.ts";
import type { Layout } from "../lib/grids/trajectory.ts";
import { Random } from "../lib/numerics/random.ts";
import { OUTSIDE_CASES, type OutsideCase, simulate, withNoise } from "./discovery_cases.ts";
import { markdownTable } from "./sections.ts";

const STRENGTHS = [0.3, 0.6, 1.2];
const LEVELS = [0, 0.01, 0.1];
/** The tests were developed on seeds 0 and 1. */
const SEED = 2;

export interface OutsideDraw extends Pick<OutsideCase, "law" | "kind" | "developedOn"> {
  readonly strength: number;
  readonly level: number;
  readonly found: string | null;
  readonly doubts: number;
  /** The symmetries that were kept and that the true law lacks. Absent if that law cannot be typed. */
  readonly falseSymmetries?: readonly string[];
}

function listFalseSymmetries(
  found: Discovery,
  law: string,
  strength: number,
  layout: Layout,
): string[] | undefined {
  if (found.equation === null || !law.includes("=")) return undefined;
  const [truth, equation] = [law.replaceAll(/\ba\b/g, `${strength}`), found.equation]
    .map((text) => equationFor(text, layout));
  const shared = sharedSymmetries(equation, [truth]).map(({ name }) => name);
  return found.symmetries.filter(({ name }) => !shared.includes(name)).map(({ label }) => label);
}

export function measureOutside(): OutsideDraw[] {
  return OUTSIDE_CASES.flatMap((outside) => {
    const { law, kind, developedOn } = outside;
    console.error(law);
    return STRENGTHS.flatMap((strength) => {
      const clean = simulate(outside, strength, SEED);
      return LEVELS.map((level) => {
        const random = new Random(SEED, "outside noise", law, strength, level);
        const found = discover(clean.map((one) => withNoise(one, level, random)));
        const falseSymmetries = listFalseSymmetries(found, law, strength, clean[0]);
        const doubts = found.doubts!.length;
        return { law, kind, developedOn, strength, level, found: found.equation, doubts, falseSymmetries };
      });
    });
  });
}

const isSure = ({ found, doubts }: OutsideDraw): boolean => found !== null && doubts === 0;

function countOutcomes(draws: readonly OutsideDraw[]): string {
  const none = draws.filter(({ found }) => found === null).length;
  const sure = draws.filter(isSure).length;
  return `${none} / ${draws.length - none - sure} / **${sure}**`;
}

export function tabulateOutside(draws: readonly OutsideDraw[]): string {
  const describeRow = (name: string, own: readonly OutsideDraw[]): Record<string, string> => ({
    law: `${name} (${new Set(own.map(({ law }) => law)).size})`,
    ...Object.fromEntries(
      LEVELS.map((
        level,
      ) => [`noise ${percent(level)}`, countOutcomes(own.filter((draw) => draw.level === level))]),
    ),
  });
  const rows = [
    ...[...Map.groupBy(draws, ({ kind }) => kind)].map(([kind, own]) => describeRow(kind, own)),
    describeRow("all used in development", draws.filter(({ developedOn }) => developedOn)),
    describeRow("all others", draws.filter(({ developedOn }) => !developedOn)),
  ];
  const doubted = draws.filter(({ doubts, falseSymmetries }) => doubts > 0 && falseSymmetries);
  const harmful = doubted.filter(({ falseSymmetries }) => falseSymmetries!.length > 0);
  return `${markdownTable(rows)}\n\nIn all, ${
    draws.filter(isSure).length
  } of ${draws.length} runs gave a wrong ` +
    `equation without doubt. Of the ${doubted.length} doubted equations whose true law can be typed, ` +
    `${harmful.length} kept a symmetry that the true law lacks.`;
}
