import * as main from "../lib/mod.ts";
import * as paper from "../lib/paper.ts";
import * as plot from "../lib/plot.ts";
import { assert, assertEquals } from "./assert.ts";

const words = (text) => text.trim().split(/\s+/);

/** What lib/mod.ts exported in versions 0.1 and 0.2. These lists only grow, with a release. */
const RELEASED_VALUES = words(`
  algebraView animation augment benchmarkChart checkSymmetry comparisonTable compose dataMultiplier
  defineSymmetry deriveSymmetries difference discover DivergenceError errorChart evaluate experimentResults
  exportModel fitPowerLaw frameOf generate heatMaps heatSolution identityMap InputError inspect invert
  lineChart loadModel longRollouts mean measureEquivariance median nmseByFrame openInteractive parseEquation
  powerLaws predict progressBar prose protocolFor Random readTrajectories recordSummary resample resultTable
  rolloutChart sampleMap saveFigure scenarioData selectComponents show snapshots solve solveAgain
  symmetriesOf symmetryOf table train transform unfold windowOf withWalls writeTrajectories`);
const RELEASED_TYPES = words(`
  AlgebraView AnimationOptions AugmentOptions Axis BenchmarkScore CanonicalFrame Carrier CheckOptions
  ColorOptions ComponentStart Contrast CumulativeError Curve DiscoveredTerm Discovery Displayable EngineName
  EngineOptions Equation Equivariance ExperimentChartOptions ExperimentName ExperimentOptions ExperimentRun
  Factor FieldMap FieldPoint Figure Formula FrameChoice FrameMap FramePlan FrameRotation FrameScaling
  GenerateOptions GeometricError GraphPoint GridAxis GridElement GridWave HeatMapPanel HeatMapsOptions
  InitialCondition InitialFields Inspection Interpolation Jump LineChartOptions LinePanel Method
  MixingSymmetry ModelName NamedProblem Network ParseOptions PlanOptions PointMap PointSymmetry PowerLaw
  PredictOptions Problem ProblemWalls Profile Progress Protocol ProtocolChanges ProtocolChoice Provenance
  ReadOptions Recipe RecordedScore RolloutCell Row RunDescription RunOptions RunRecord RunRequest SampleFit
  Scale Scenario ScenarioDataOptions ScenarioName Scheme Score Series SeriesFit SignChange SineSeries Sizes
  SnapshotsOptions SolveOptions SolverName Split SvgOptions SweepOptions Symmetry SymmetryAlgebra
  SymmetryCheck SymmetryDefinition SymmetryGenerator SymmetrySelection SymmetryUse System SystemTerm
  TableRow Term TrainedModel TrainOptions TrainRequest TrainResult Trajectory Trial TrialFilter Unknown
  Validation Verification WallChoice WallKind WallOptions WallPlacement Walls Wave WorkOptions WriteOptions`);

/** What has been added since, and is a promise once it is released. */
const NEW_NAMES = words(`
  planAugmentation writePlan AugmentationPlan GraphMatrix KeptSymmetry LeftOutSymmetry PlanAxis PlanChannel
  PlanElement PlanSettings GivenInput BalanceTerm FunctionField FunctionKind ProblemGiven
  layoutOf networkLayout openDataset AnyTrajectory Dataset DataWindow Findings FormatOptions FrameRange
  GenerateSettings GivenField Header Layout NetworkAxis ReadSettings RunOutcome RunSettings
  help ModelChoice compareModels Errors Evaluation Limits ModelComparison ScoredRun`);

/** The names in a module's lists of exports, each with its comment. Types leave no trace at run time. */
function readExports(path) {
  const text = Deno.readTextFileSync(new URL(`../lib/${path}`, import.meta.url));
  const items = [...text.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, list]) => list.split(","));
  return new Map(items.filter((item) => item.trim()).map((item) => [words(item).at(-1), item]));
}

const documented = readExports("mod.ts"), moved = readExports("api/moved.ts");

Deno.test("the main entry point exports every released name, and no other but the new ones", () => {
  assertEquals(RELEASED_VALUES.filter((name) => main[name] === undefined), []);
  const exported = new Set([...documented.keys(), ...moved.keys()]);
  assertEquals(RELEASED_TYPES.filter((name) => !exported.has(name)), []);
  assertEquals([...exported.difference(new Set([...RELEASED_VALUES, ...RELEASED_TYPES, ...NEW_NAMES]))], []);
});

Deno.test("a name that has moved is the same object in both places, and its deprecation says where it is", () => {
  for (const [entry, module] of Object.entries({ plot, paper })) {
    const released = (name) => RELEASED_VALUES.includes(name) || RELEASED_TYPES.includes(name);
    for (const [name, value] of Object.entries(module)) assert(!released(name) || main[name] === value, name);
    const sentThere = [...moved].filter(([, item]) =>
      item.includes(`@deprecated Import it from \`@lpsda/lpsda/${entry}\``)
    );
    assertEquals(
      sentThere.map(([name]) => name).sort(),
      [...readExports(`${entry}.ts`).keys()].filter(released).sort(),
    );
  }
});

Deno.test("what is made from a hand-built trajectory keeps the members that its maker gave it", async () => {
  const values = new Float64Array(8 * 16).map((_, i) => Math.sin(Math.PI * i / 8 + (i >> 4) / 10));
  const own = {
    values,
    frames: 8,
    points: 16,
    length: 2,
    origin: 0,
    dt: 0.1,
    startTime: 0,
    components: ["u"],
    tag: 7,
  };
  const recipe = { steps: 1, width: 2, layers: 1 };
  const { model } = await main.train({ data: [own, own, own], history: 2, bundle: 2, recipe, threads: 1 });
  const [rollout] = await main.predict(model, [own]);
  const made = [main.windowOf(own, 1, 2), main.selectComponents(own, "u"), main.resample(own, 8), rollout];
  for (const { tag, components } of [...made, main.difference(own, own)]) {
    assertEquals([tag, components], [7, ["u"]]);
  }
});
