import { percent } from "../../discovery/causes.ts";
import { discover } from "../../discovery/discover.ts";
import type { Discovery } from "../../discovery/result.ts";
import { describeSample, takeSample } from "../../datasets/sample.ts";
import { alignColumns } from "../../display/format.ts";
import { openForDiscovery } from "../flags/discovery_data.ts";
import { optionalEquationFlags } from "../flags/equation.ts";
import { readingFlags, readOptionsFrom } from "../flags/reading.ts";
import { defineVerb } from "../verb.ts";

/** Less noise than this is rounding, or the finest detail of the data. */
const LEAST_NOISE = 1e-4;

/** A label for the first of some lines, and none for the rest. */
function labelled(label: string, lines: readonly string[]): [string, string][] {
  return lines.map((line, i) => [i === 0 ? label : "", line]);
}

function report(found: Discovery): string {
  const { equation, terms, residual, noise, alternatives, doubts = [] } = found;
  if (equation === null) return `No equation was found. ${found.cause}`;
  const coefficients = alignColumns([
    ["in", "term", "coefficient", "uncertainty"],
    ...terms.map((
      { left, term, coefficient, uncertainty },
    ) => [left, term, `${coefficient}`, `${uncertainty}`]),
  ]);
  const facts = alignColumns([
    ...labelled("tied", found.ties),
    ...labelled("noise", noise > LEAST_NOISE ? [`about ${percent(noise)} of the spread`] : []),
    ["residual", `${residual.toExponential(1)} of the time derivative, on held-out windows`],
    ["checked", found.verification!.text],
    [
      "doubts",
      doubts.length > 0
        ? `${doubts.length}, below; only symmetries that hold in spite of them are listed`
        : "none",
    ],
    ...labelled("fits as well", alternatives),
    ...labelled("symmetries", found.symmetries.map(({ name, label }) => `${name} (${label})`)),
  ], "");
  return [equation, coefficients, facts, ...found.notes].join("\n\n");
}

export default defineVerb({
  description:
    "Prints the equation as text that --equation takes, with an uncertainty for each coefficient, " +
    "and its symmetries. The data may be noisy and need not be periodic. It says what is in doubt, or which test failed.",
  examples: ["discover measured.mat", "discover frames.csv --length 2pi --dt 0.01 --json"],
  flags: {
    file: { type: "inputs", positional: true, required: true, help: "the files or folder of trajectories" },
    given: {
      ...optionalEquationFlags.given,
      help: "parameters and static fields of the file to offer as terms, such as nu,k",
    },
    ...readingFlags,
  },
  async run(values, { work, blocking }) {
    using dataset = await openForDiscovery(values.file, readOptionsFrom(values, work));
    const sample = takeSample(dataset);
    if (!sample.whole) work.onNotice(`The data is large, so the fit has ${describeSample(sample, dataset)}.`);
    const found = blocking(() => discover(sample.trajectories));
    return { json: found, text: report(found) };
  },
});
