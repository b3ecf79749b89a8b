import { fileURLToPath } from "node:url";
import shippedNames from "../../data/record_names.json" with { type: "json" };
import { EXPERIMENT_NAMES } from "../../lib/experiments/catalogue.ts";
import { planExperiment, selectShard } from "../../lib/experiments/plan.ts";
import { PUBLISHED_CELLS, PUBLISHED_ROLLOUTS } from "../../lib/experiments/published.ts";
import { withRecords } from "../../lib/experiments/record_lookup.ts";
import { openStore } from "../../lib/experiments/record_store.ts";
import { describeRun } from "../../lib/runs/run.ts";
import { canonicalJson } from "../../lib/support/digest.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";

const all = planExperiment("all");

Deno.test("all is the union of the experiments, with no run twice", () => {
  const files = EXPERIMENT_NAMES.filter((name) => name !== "all").flatMap((name) => planExperiment(name))
    .map(({ file }) => file);
  assertEquals(new Set(files), new Set(all.map(({ file }) => file)));
  assertEquals(new Set(all.map(({ run }) => canonicalJson(run))).size, all.length);
  assertEquals(new Set(all.map(({ name }) => name)).size, all.length);
});

Deno.test("every trial trains what its record says, whatever its data turns out to be like", async () => {
  const store = openStore(fileURLToPath(new URL("../../data/results", import.meta.url))), notices = [];
  const entries = await withRecords(all, store, { onNotice: (text) => notices.push(text) });
  assertEquals([entries.length, notices], [427, []]);
  for (const { name, options, run, record } of entries) {
    // These have no recipe of their own, so the data decides it.
    if (name.startsWith("forced-flow")) {
      assertEquals([options.recipe, run.firstTarget, run.testSamples, run.validationSamples], [
        {},
        10,
        100,
        0,
      ]);
      continue;
    }
    assertEquals(describeRun(options, undefined, { points: 200, change: 1e-3 }), run, name);
    // The headline says how many seeds of its baselines have a record, so the further ones may lack theirs.
    if (!record && run.profile === "thorough" && !run.full && run.seed > 0) continue;
    assertEquals(run, { ...record.run, training: run.training }, name);
    assert(shippedNames.some((file) => file.startsWith(`${name}_${run.profile}_`)), name);
  }
});

Deno.test("a sweep may lower the grid of a tuned recipe", () => {
  const [{ run }] = planExperiment("equivariance", { recipe: { points: 32, steps: undefined } });
  assertEquals([run.recipe.points, run.recipe.modes, run.recipe.steps], [32, 17, 1500]);
});

Deno.test("each published cell is the run that train makes of its fields, but for the recipe", () => {
  assertEquals(PUBLISHED_CELLS.length, 240);
  const byRun = new Map(all.map(({ run, trial }) => [canonicalJson({ ...run, recipe: 0 }), trial]));
  for (const { nmse, twoSigma, seconds, symmetries, ...cell } of PUBLISHED_CELLS) {
    const protocol = cell.equation === "kdv" ? `${seconds}s`.replace("40s", "default") : undefined;
    const solver = cell.equation === "burgers" ? "cole-hopf" : "etdrk4";
    const run = describeRun({ ...cell, protocol, solver, symmetries, profile: "standard" });
    assertEquals(byRun.get(canonicalJson({ ...run, recipe: 0 }))?.published, { nmse, twoSigma });
    assertEquals([run.testSamples, run.seed], [512, 0]);
  }
});

Deno.test("runs that differ in symmetries share every other setting", () => {
  const arms = Map.groupBy(
    all,
    ({ trial: { equation, protocol, model, method, samples, training, profile, seed } }) =>
      `${[
        equation,
        protocol,
        model,
        method,
        samples,
        profile,
        seed,
        training?.replace(/\+(LPSDA|full)/, ""),
      ]}`,
  );
  for (const [key, entries] of arms) {
    const rests = entries.map(({ run }) =>
      canonicalJson({ ...run, symmetries: 0, full: 0, strengths: 0, interpolation: 0 })
    );
    assertEquals(new Set(rests).size, 1, key);
  }
});

Deno.test("the long rollouts cover the published ones, over the same time", () => {
  for (const { equation, training } of PUBLISHED_ROLLOUTS) {
    const { run, trial } = all.find(({ trial }) =>
      trial.equation === equation && trial.training === training
    )!;
    assert("protocol" in run.data);
    const { duration, solvedFrames } = run.data.protocol;
    assertAlmostEquals(run.horizon * duration / (solvedFrames - 1), trial.seconds);
    assertEquals(
      [run.bundle, run.pushforward, run.symmetries.length > 0],
      [training === "1-step" ? 1 : 20, training.includes("PF"), training.includes("LPSDA")],
    );
  }
});

Deno.test("shards split a plan evenly, whatever is done already", () => {
  for (const count of [1, 2, 7, all.length + 3]) {
    const shards = Array.from({ length: count }, (_, i) => selectShard(all, i + 1, count));
    assertEquals(shards.flat().map(({ name }) => name).sort(), all.map(({ name }) => name).sort());
    assert(shards.every(({ length }) => Math.abs(length - all.length / count) < 1));
    assertEquals(selectShard(all.slice(5), 1, count), shards[0].filter(({ position }) => position > 5));
  }
  assertThrows(() => selectShard(all, 0, 2), InputError, "from 1 to 2");
});

Deno.test("fno-spacetime and paper pick the runs that records call fno2d and all", () => {
  const runs = planExperiment("models", { only: { model: ["fno-spacetime"], augmentation: ["paper"] } });
  assertEquals(runs.map(({ run }) => [run.model, run.symmetries.length]), [["fno2d", 4], ["fno2d", 4]]);
  assertEquals(runs, planExperiment("models", { only: { model: ["fno2d"], augmentation: ["all"] } }));
});

Deno.test("filters pick runs, and refuse what matches none", () => {
  const only = { equation: ["ks"], method: ["no"], samples: [16, 32] } as const;
  assertEquals(planExperiment("ablation", { only }).length, 8);
  assertThrows(() => planExperiment("models", { only }), InputError, 'no run with equation "ks". It has kdv');
  assertThrows(
    () => planExperiment("all", { only: { ...only, model: ["resnet"] } }),
    InputError,
    "all these",
  );
  assertThrows(() => planExperiment("ablations" as never), InputError, "ablation");
});

Deno.test("a trial's own profile and seed hold, and a plan that names others leaves it out", () => {
  const runs = planExperiment("full-strength").map(({ run }) => run);
  assert(runs.every(({ profile }) => profile === "thorough"));
  assertEquals(runs.map(({ full }) => Boolean(full)), runs.map((_, i) => i < 9));
  assertEquals(planExperiment("full-strength", { seed: 2 }).map(({ run }) => run.seed), Array(9).fill(2));
  assert(planExperiment("all", { profile: "paper" }).every(({ run }) => run.profile === "paper"));
  assertThrows(() => planExperiment("beyond", { profile: "paper" }), InputError, "fix their profile (quick)");
});

Deno.test("three seeds repeat each choice of symmetries at three sizes", () => {
  const arms = Map.groupBy(planExperiment("seeds"), ({ run }) => canonicalJson({ ...run, seed: 0 }));
  assertEquals(arms.size, 27);
  for (const arm of arms.values()) assertEquals(arm.map(({ run }) => run.seed), [0, 1, 2]);
});

Deno.test("a trial's seconds are what its test rollout spans", () => {
  for (const { run, trial } of all.filter(({ trial }) => trial.profile && !trial.scenario)) {
    const { duration, solvedFrames } = run.data.protocol;
    assertAlmostEquals(run.horizon * duration / (solvedFrames - 1) / trial.seconds, 1, 0.02, trial.equation);
  }
});
