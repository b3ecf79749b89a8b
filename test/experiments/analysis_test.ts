import { errorChart, rolloutChart } from "../../lib/reports/charts.ts";
import { recordSummary, resultTable } from "../../lib/reports/tables.ts";
import { trialsOf } from "../../lib/experiments/catalogue.ts";
import { compareRuns } from "../../lib/experiments/contrasts.ts";
import { longRollouts } from "../../lib/experiments/long_rollouts.ts";
import { powerLaws } from "../../lib/experiments/power_laws.ts";
import { tally } from "../../lib/experiments/results.ts";
import { InputError } from "../../lib/support/errors.ts";
import { sectionsOf } from "../../tools/results_sections.ts";
import { fillSections } from "../../tools/sections.ts";
import { assert, assertAlmostEquals, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";
import { madeUpRuns } from "./made_up_runs.ts";

// The boost halves the error, scaling doubles it, and the error falls with the root of the data.
const ladder = madeUpRuns(
  ({ symmetries, samples }) =>
    (symmetries.includes("g3") ? 0.5 : 1) * (symmetries.includes("g4") ? 2 : 1) / Math.sqrt(samples),
  "ablation",
  { only: { equation: ["kdv"], model: ["fno"], method: ["no"] } },
);
const long = madeUpRuns(
  ({ training }, frame) => training === "1-step" && frame > 200 ? Infinity : frame / 1000,
  "long-rollouts",
);

Deno.test("fits recover a known exponent and multiplier", () => {
  const fits = powerLaws(ladder);
  assertEquals(fits.map(({ arm }) => arm), ["none", "g1", "g1 g2", "g1 g2 g3", "g1 g2 g4", "g1 g2 g3 g4"]);
  fits.forEach(({ ours }) => assertAlmostEquals(ours!.exponent, -0.5));
  assertEquals(
    fits.map(({ ours }) => ours!.multiplier?.toFixed(6)),
    [undefined, 1, 1, 4, 0.25, 1].map((n) => n?.toFixed(6)),
  );
});

Deno.test("each symmetry is judged on the pairs that differ in it alone", () => {
  const effects = compareRuns(ladder, "symmetry");
  assertEquals(
    effects.map((
      { change, ours },
    ) => [change, ours!.ratio.toFixed(6), ours!.verdict, ours!.counts[ours!.verdict as "level"]]),
    [
      ["+ g1", "1.000000", "level", 6],
      ["+ g2", "1.000000", "level", 6],
      ["+ g3", "0.500000", "lower", 12],
      ["+ g4", "2.000000", "higher", 12],
    ],
  );
  // The paper draws these conclusions from the same table.
  assertEquals(effects.map(({ published }) => published!.verdict), ["lower", "level", "lower", "level"]);
});

Deno.test("a blow-up is a missed cell and a higher error, and is left out of the fit", () => {
  const runs = madeUpRuns(
    ({ augmentation, samples }) => augmentation === "all" && samples === 16 ? Infinity : 1e-3 / samples,
    "sample-complexity",
    { only: { equation: ["ks"], method: ["ar"] } },
  );
  assertEquals([tally(runs).cells.length, tally(runs).missed.length], [12, 1]);
  assertEquals(compareRuns(runs, "augmentation")[0].ours!.counts, { lower: 0, level: 5, higher: 1 });
  assertAlmostEquals(powerLaws(runs)[1].ours!.exponent, -1);
  assertStringIncludes(String(recordSummary(runs)), "11 of the 12");
});

Deno.test("the cumulative error is the sum over frames, over the time", () => {
  const cells = longRollouts(long);
  assertEquals([cells.length, cells.filter(({ published }) => published).length], [100, 90]);
  for (const { equation, training, seconds, cumulativeError } of cells) {
    const frames = seconds * (equation === "kdv" ? 2 : 4);
    if (training === "1-step" && frames > 200) assertEquals(cumulativeError, Infinity);
    else assertAlmostEquals(cumulativeError, frames * (frames + 1) / 2000 / seconds, 1e-9);
  }
  const { description } = rolloutChart(long, { title: "" });
  assert(description.kind === "lineChart");
  assertEquals(description.panels![0].series.map(({ blowUpAt }) => blowUpAt), [
    100.5,
    ...Array(4).fill(undefined),
  ]);
});

Deno.test("with no records there is still the paper to show", async () => {
  const runs = trialsOf("all");
  assertStringIncludes(await errorChart(runs, { title: "None", fits: true }).svg(), "no symmetries (paper)");
  assertStringIncludes(await rolloutChart(runs, { title: "None" }).svg(), "KS, the paper");
  assertStringIncludes(String(resultTable(runs, "fits")), "KS 20 s, FNO, NO");
  assertStringIncludes(sectionsOf(runs).headline, "0 of the paper's 240");
  assertThrows(() => errorChart(Promise.resolve(runs) as never, { title: "" }), InputError, "await");
});

Deno.test("the page of results changes only between its markers", () => {
  const sections = sectionsOf([...ladder, ...long]);
  const page = fillSections("Before $&\n<!-- results:fits -->old<!-- /results:fits -->\nAfter", sections);
  assert(page.startsWith("Before $&\n") && page.endsWith("\nAfter") && !page.includes("old"));
  assertStringIncludes(page, "| KdV 40 s, FNO, NO | none | -0.500 |");
  assertEquals(fillSections(page, sections), page);
  assertThrows(() => fillSections("<!-- results:fits -->", sections), Error, "lacks its end");
  assertThrows(
    () => fillSections("<!-- results:fit --><!-- /results:fit -->", sections),
    Error,
    "no section",
  );
});
