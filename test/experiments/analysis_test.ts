import { errorChart, rolloutChart } from "../../lib/reports/charts.ts";
import { recordSummary, resultTable } from "../../lib/reports/tables.ts";
import { listTrials } from "../../lib/experiments/catalogue.ts";
import { compareRuns } from "../../lib/experiments/contrasts.ts";
import { isInTail, measureEffect, signTest } from "../../lib/experiments/effects.ts";
import { longRollouts } from "../../lib/experiments/long_rollouts.ts";
import { powerLaws } from "../../lib/experiments/power_laws.ts";
import { tally } from "../../lib/experiments/results.ts";
import { estimateWorth } from "../../lib/experiments/seeds.ts";
import { summarizeErrors } from "../../lib/training/metrics.ts";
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
  assertEquals([cells.length, cells.filter(({ published }) => published).length], [120, 90]);
  for (const { equation, training, seconds, cumulativeError } of cells) {
    const frames = seconds * (equation === "kdv" ? 2 : 4);
    if (training === "1-step" && frames > 200) assertEquals(cumulativeError, Infinity);
    else assertAlmostEquals(cumulativeError, frames * (frames + 1) / 2000 / seconds, 1e-9);
  }
  const { description } = rolloutChart(long, { title: "" });
  assert(description.kind === "lineChart");
  assertEquals(description.panels![0].series.map(({ blowUpAt }) => blowUpAt), [
    100.5,
    ...Array(5).fill(undefined),
  ]);
});

Deno.test("with no records there is still the paper to show", async () => {
  const runs = listTrials("all");
  assertStringIncludes(await errorChart(runs, { title: "None", fits: true }).svg(), "no symmetries (paper)");
  assertStringIncludes(await rolloutChart(runs, { title: "None" }).svg(), "KS, the paper");
  assertStringIncludes(String(resultTable(runs, "fits")), "KS 20 s, FNO, NO");
  assertStringIncludes(sectionsOf(runs).headline, "we match or beat 0** (240 have no record yet)");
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

Deno.test("a fit keeps to one architecture, and seeds are not sizes", () => {
  // From 256 trajectories on the network is deeper, and here ten times better for it.
  const only = { equation: ["kdv"], method: ["ar"], augmentation: ["none"] };
  const runs = madeUpRuns(({ samples }) => (samples >= 256 ? 0.1 : 1) / samples, "sample-complexity", {
    only,
  });
  const [{ ours }] = powerLaws(runs);
  assertEquals(ours.sizes, [16, 32, 64]);
  assertAlmostEquals(ours.exponent, -1);
  const seeds = madeUpRuns(() => 0.1, "beyond", { only: { samples: [8, 16] } });
  assertEquals(powerLaws(seeds).map(({ ours }) => ours), Array(4).fill(undefined));
  assertStringIncludes(String(resultTable(seeds, "fits")), "too few sizes");
});

const scored = (errors) => summarizeErrors(errors.map((error) => [error]), errors.map(() => 1));
const unlisted = ({ byTrajectory: _, ...score }) => score;
const uneven = Array.from({ length: 40 }, (_, i) => 1.2 ** i);

Deno.test("pairing finds a small gain that error bars hide, and a sign test needs six sizes", () => {
  const pair = [scored(uneven), scored(uneven.map((error) => 0.9 * error))];
  const judged = (bySize) => [measureEffect(bySize).verdict, measureEffect(bySize).test];
  assertEquals(judged([[pair]]), ["lower", "paired bootstrap"]);
  assertEquals(judged([[[pair[0], scored(uneven.toReversed().map((error) => 0.9 * error))]]]), [
    "level",
    "paired bootstrap",
  ]);
  const old = [unlisted(pair[0]), pair[1]];
  assertEquals(judged(Array(6).fill([old])), ["lower", "sign test"]);
  assertEquals(judged(Array(6).fill([old.toReversed()])), ["higher", "sign test"]);
  assertEquals(judged(Array(5).fill([old, old])), ["level", "error bars"]);
  assertEquals([signTest(6, 0), signTest(1, 5), signTest(3, 3), signTest(0, 0)], [2 / 64, 14 / 64, 1, 1]);
  assert(!isInTail(measureEffect([[pair]])));
  assert(isInTail(measureEffect([[[pair[0], scored(uneven.map((error) => Math.min(error, 50)))]]])));
});

Deno.test("worth is interpolated on log-log axes, and is a bound past the recorded sizes", () => {
  const baseline = [16, 160, 512].map((samples) => ({ samples, median: samples ** -2 }));
  assertAlmostEquals(estimateWorth(300 ** -2, baseline).samples, 300);
  assertEquals(estimateWorth(1e-9, baseline), { samples: 512, relation: "over" });
  assertEquals(estimateWorth(1, baseline), { samples: 16, relation: "under" });
  assertEquals([estimateWorth(Infinity, baseline), estimateWorth(1, [])], [undefined, undefined]);
});

Deno.test("full strength is reported over the seeds that have a record", () => {
  const runs = madeUpRuns(
    ({ augmentation, samples, seed }) => augmentation === "full" ? [0.005, 0.004, 0.009][seed] : 1 / samples,
    "full-strength",
  );
  const without = (isMissing) =>
    sectionsOf(runs.map((run) => isMissing(run) ? { ...run, record: undefined } : run));
  const { strength, headline } = without(({ equation, seed }) => equation === "ks" && seed > 0);
  const evidence = "(110 to 250 across 3 seeds; baselines of 3 seeds)";
  assertStringIncludes(
    strength,
    "| KdV | 0.00500 (0.00400 to 0.00900, 3 seeds) | 0.0625 (0.0625 to 0.0625, 3 seeds) | " +
      `about 200 ${evidence} | 0.182 | 0.00100 |`,
  );
  assertStringIncludes(strength, "| over 16 (in all 3 seeds; baselines of 1 seed) | 0.00373 | 3.00e-6 |");
  assertStringIncludes(
    headline,
    `**about 200 on KdV** ${evidence} and **about 200 on KS** (1 seed; baselines of 1 seed).`,
  );
  assertStringIncludes(headline, "Neither count is blind");
  // The worst seed is read between 16 and 160 trajectories, so it counts that 16 has one seed.
  assertStringIncludes(
    without(({ augmentation, samples, seed }) => augmentation === "none" && samples === 16 && seed > 0)
      .headline,
    "(110 to 250 across 3 seeds; baselines of 1 to 3 seeds)",
  );
});

Deno.test("the README gives the forced flow once both of its arms have a record", () => {
  const runs = madeUpRuns(() => 1, "forced-flow").map((run) => ({
    ...run,
    record: {
      ...run.record,
      score: {
        ...run.record.score,
        relativeL2: (run.augmentation === "full" ? 2 : 8) / run.samples,
        byTrajectory: [1, 2],
      },
    },
  }));
  const { headline, paper } = sectionsOf(runs);
  assertStringIncludes(
    headline,
    "32 simulations. Its error is 25% without symmetries, and **6.25% with them**",
  );
  assertStringIncludes(paper, "Neither count is blind");
  const unpaired = runs.filter(({ augmentation }) => augmentation === "full");
  assertEquals(sectionsOf(unpaired).headline, sectionsOf(unpaired).paper);
});

Deno.test("a range of worth ends at a blow-up, and at the largest baseline", () => {
  const runs = madeUpRuns(
    ({ augmentation, samples, seed }) =>
      augmentation === "full" ? [0.005, 1e-4, Infinity][seed] : 1 / samples,
    "full-strength",
  );
  assertStringIncludes(
    sectionsOf(runs).headline,
    "**about 200 on KS** (a blow-up to over 512 across 3 seeds;",
  );
});

Deno.test("the cells that were trained again show their spread over seeds", () => {
  const lookUpError = ({ augmentation, seed = 0 }) =>
    ({ none: 0.4, all: 0.2, full: 0.1 })[augmentation] * [1, 2, 0.5][seed];
  const only = { equation: ["ks"], samples: [16, 32] };
  const rows = sectionsOf(
    madeUpRuns(lookUpError, "all", { only: { ...only, augmentation: ["none", "all", "full"] } }),
  )
    .seeds.split("\n").filter((line) => line.startsWith("| KS"));
  assertEquals(rows, [
    "| KS | 16 | 0.400 (0.200 to 0.800, 3 seeds) | 0.200 (0.100 to 0.400, 3 seeds) | " +
    "0.100 (0.0500 to 0.200, 3 seeds) | 0.250 |",
  ]);
});

Deno.test("a claim's verdict follows the records", () => {
  const { claims } = sectionsOf([...ladder, ...long]);
  assertStringIncludes(claims, "KdV and KS | unresolved |");
  assertStringIncludes(claims, "the boost help | in part | 1 / 1 / 0");
  assertStringIncludes(claims, "blow up | held |");
  const burgers = madeUpRuns(({ symmetries }) => symmetries.includes("galpha") ? 2 : 1, "ablation", {
    only: { equation: ["burgers"], method: ["ar"] },
  });
  assertStringIncludes(sectionsOf(burgers).claims, "Burgers | not seen |");
});

Deno.test("a claim of no effect survives a clear change that is tiny", () => {
  const claimsAt = (ratio) =>
    sectionsOf(madeUpRuns(({ interpolation }) => interpolation === "linear" ? ratio : 1, "interpolation"))
      .claims;
  assertStringIncludes(claimsAt(1.01), "as well as Fourier | held |");
  assertStringIncludes(claimsAt(1.1), "as well as Fourier | not seen |");
});

Deno.test("further seeds add pairs to a contrast, and no leap over the symmetries that they lack", () => {
  const runs = madeUpRuns(() => 1, "all", {
    profile: "standard",
    only: { equation: ["ks"], method: ["ar"] },
  });
  assertEquals(compareRuns(runs, "symmetry").map(({ change }) => change), ["+ g1", "+ g2", "+ g3"]);
  assertEquals(compareRuns(runs, "augmentation").map(({ ours }) => ours.pairs), [12]);
});
