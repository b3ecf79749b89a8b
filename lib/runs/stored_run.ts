// A folder's run goes on as it is stored. What the user asks for must agree with it; today's defaults need not.
import { parseEquation } from "../equations/parse.ts";
import { canonicalJson } from "../support/digest.ts";
import { symmetriesOf } from "../symmetries/select.ts";
import type { RunRequest } from "./options.ts";
import type { RunDescription } from "./run.ts";

type Settings = Record<string, unknown>;

function isSame(a: unknown, b: unknown): boolean {
  return canonicalJson(a) === canonicalJson(b);
}

/** Whether two settings are the same in every part that `asked` names, however deep. */
export function agreeOn(asked: unknown, a: unknown, b: unknown): boolean {
  if (asked === undefined) return true;
  if (typeof asked !== "object" || asked === null || Array.isArray(asked)) return isSame(a, b);
  return Object.entries(asked).every(([key, part]) =>
    agreeOn(part, (a as Settings | undefined)?.[key], (b as Settings | undefined)?.[key])
  );
}

/** Version 0.1 printed multiples of π as fractions, so one equation may have two spellings. */
function isSameEquation(a: string, b: string): boolean {
  return a === b || a !== "" && b !== "" && isSame(parseEquation(a).system, parseEquation(b).system);
}

function isSameData({ data: a }: RunDescription, { data: b }: RunDescription, request: RunRequest): boolean {
  if (!("protocol" in a && "protocol" in b)) return isSame({ ...a, generator: 0 }, { ...b, generator: 0 });
  const { base = "default", ...changes } = typeof request.protocol === "object"
    ? request.protocol
    : { base: request.protocol };
  return base === "default" ? agreeOn(changes, a.protocol, b.protocol) : isSame(a.protocol, b.protocol);
}

/** The request as the stored run's version read it. In version 0.1 the default was "all", with fixed ranges. */
export function migrateRequest<T extends RunRequest>(request: T, stored: RunDescription): T {
  const { equation, symmetries } = request;
  if (equation === undefined || symmetries !== undefined || stored.strengths) return request;
  const hasAll = isSame(stored.symmetries, symmetriesOf(equation, "all").map(({ name }) => name));
  return hasAll ? { ...request, symmetries: "all" } : request;
}

/** The keys in which a stored run is not the one that a request asks for. `asked` describes that request today. */
export function findConflicts(request: RunRequest, asked: RunDescription, stored: RunDescription): string[] {
  // The default frames follow from the data, and so give way only where a default protocol does.
  const keepsFrames = isSame({ ...asked.data, generator: 0 }, { ...stored.data, generator: 0 });
  const agreeIfGiven = (key: keyof RunRequest & keyof RunDescription): boolean =>
    agreeOn(request[key], asked[key], stored[key]);
  const agreement: Partial<Record<keyof RunDescription, boolean>> = {
    equation: isSameEquation(asked.equation, stored.equation),
    data: isSameData(asked, stored, request),
    // "full" may have gained symmetries since.
    symmetries: asked.full && stored.full
      ? stored.symmetries.every((name) => asked.symmetries.includes(name))
      : isSame(asked.symmetries, stored.symmetries),
    solver: agreeIfGiven("solver"),
    strengths: agreeIfGiven("strengths"),
    recipe: agreeIfGiven("recipe"),
    testSamples: request.testSamples === undefined || asked.testSamples === stored.testSamples,
    validationSamples: request.validationSamples === undefined ||
      asked.validationSamples === stored.validationSamples,
    // The weights owe nothing to the test data, so a run may be scored on other data than before.
    testData: Boolean(asked.testData) === Boolean(stored.testData),
    training: true,
    ...!keepsFrames && {
      history: agreeIfGiven("history"),
      bundle: agreeIfGiven("bundle"),
      horizon: agreeIfGiven("horizon"),
      firstTarget: request.start === undefined || asked.firstTarget === stored.firstTarget,
    },
  };
  const keys = Object.keys({ ...asked, ...stored }) as (keyof RunDescription)[];
  return keys.filter((key) => !(agreement[key] ?? isSame(asked[key], stored[key])));
}

/** What to tell the user if a stored run is not what the same request would train today. */
export function describeKeptSettings(today: RunDescription, stored: RunDescription): string | undefined {
  const [own, usual] = [stored, today].map(({ recipe }): Settings => ({ ...recipe }));
  const settings = Object.keys(own).filter((key) => !isSame(own[key], usual[key]))
    .map((key) => `${key} ${own[key]}`).join(", ");
  const kept = Object.entries({
    [`an earlier recipe${settings && ` (${settings})`}`]: "recipe",
    "another protocol": "data",
    "another solver": "solver",
    "other symmetries": "symmetries",
    "other ranges": "strengths",
    ...!stored.testData && { [`${stored.testSamples} test trajectories`]: "testSamples" },
  } as Record<string, keyof RunDescription>).filter(([, key]) => !isSame(today[key], stored[key]));
  if (kept.length === 0) return undefined;
  return `This folder was made with ${kept.map(([words]) => words).join(" and ")}, ` +
    "and its run goes on that way. force (--force) trains afresh.";
}
