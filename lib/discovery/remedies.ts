// The changes to a grid or to an equation's coefficients after which data that disobeys would obey.
import type { Equation } from "../equations/equation.ts";
import { equationFor } from "../equations/equation_for.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { type Change, findFactor, type FoundFactor } from "../inspection/factor_search.ts";
import { MAX_RESIDUAL } from "../inspection/residual.ts";
import { describeTerms, OFF, type RefittedTerm } from "./refit.ts";

/** One change that has been tried, and works. */
export interface Remedy {
  readonly kind: "dt" | "length" | "coefficients";
  readonly text: string;
  readonly residual: number;
  /** How many coefficients it changes beyond the first, or leaves unexplained. The simplest remedy has 0. */
  readonly complexity: number;
}

/** What remedies are tried on. */
export interface FailingCase {
  readonly equation: Equation;
  /** The first of the trajectories, as the user has it. */
  readonly stored: Trajectory;
  /** All of them, unfolded. */
  readonly judged: readonly Trajectory[];
  /** The coefficients that fit best, if any could be fitted. */
  readonly refitted?: readonly RefittedTerm[];
  /** The `performance.now()` after which no further search is begun. */
  readonly deadline: number;
}

/** The axes that are stretched by one factor: 0 is time, and those of space follow. */
type StretchedAxes = readonly number[];

/** Where no coefficients can be fitted at once, so many are tried one by one. */
const MOST_TRIED = 8;

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function describeChange(value: number, { factor, rough }: FoundFactor): string {
  const found = Number((value * factor).toPrecision(rough ? 3 : 4));
  return `${rough ? "about " : ""}${found}, not ${Number(value.toPrecision(4))}`;
}

function stretch(trajectory: Trajectory, stretched: StretchedAxes, factor: number): Trajectory {
  const { axes, dt, startTime } = trajectory;
  return {
    ...trajectory,
    ...stretched.includes(0) && { dt: dt * factor, startTime: startTime * factor },
    axes: axes.map((axis, i) =>
      stretched.includes(i + 1)
        ? { ...axis, length: axis.length * factor, origin: axis.origin * factor }
        : axis
    ),
  };
}

/** The power of the factor by which a term's coefficient is off, if some axes are too short by that factor. */
function countPower({ orders }: RefittedTerm, stretched: StretchedAxes): number {
  return -sum(stretched.map((axis) => orders[axis]));
}

/** The factor on some axes that best accounts for the refitted coefficients. */
function guessStretch(terms: readonly RefittedTerm[], stretched: StretchedAxes): number | undefined {
  const usable = terms.filter(({ fitted }) => fitted > 0).map((term) => ({
    power: countPower(term, stretched),
    logarithm: Math.log(term.fitted / term.given),
    weight: Math.max(term.uncertainty / term.fitted, OFF.share) ** -2,
  }));
  const overlap = sum(usable.map(({ power, logarithm, weight }) => weight * power * logarithm));
  return Math.exp(overlap / sum(usable.map(({ power, weight }) => weight * power ** 2))) || undefined;
}

function tryStretch(
  { equation, stored, judged, refitted = [], deadline }: FailingCase,
  stretched: StretchedAxes,
): Remedy[] {
  if (performance.now() > deadline) return [];
  const change: Change = (factor, trajectory) => [equation, stretch(trajectory, stretched, factor)];
  const found = findFactor(change, judged, guessStretch(refitted, stretched));
  if (!found) return [];
  const texts = stretched.map((axis) => {
    if (axis === 0) return `dt is ${describeChange(stored.dt, found)}`;
    const along = stored.axes.length > 1 ? ` in ${AXIS_NAMES[axis - 1]}` : "";
    return `the length${along} is ${describeChange(stored.axes[axis - 1].length, found)}`;
  });
  const leftOff = refitted.filter((term) => {
    const expected = term.given * found.factor ** countPower(term, stretched);
    return Math.abs(term.fitted - expected) >
      Math.max(OFF.errors * term.uncertainty, MAX_RESIDUAL * expected);
  });
  const kind = stretched[0] === 0 ? "dt" : "length";
  return [{ kind, text: texts.join(", and "), residual: found.residual, complexity: leftOff.length }];
}

/** Tries time, then all of space, and failing that each axis of space alone. */
export function listGridRemedies(tried: FailingCase): Remedy[] {
  const space = tried.stored.axes.map((_, axis) => axis + 1);
  const remedies = [...tried.stored.steady ? [] : tryStretch(tried, [0]), ...tryStretch(tried, space)];
  if (space.length === 1 || remedies.some(({ complexity }) => complexity === 0)) return remedies;
  return [...remedies, ...space.flatMap((axis) => tryStretch(tried, [axis]))];
}

/** A term of an equation's canonical text. */
interface PrintedTerm {
  /** What joins it to the text before it, such as " + ". */
  readonly joint: string;
  readonly text: string;
  /** The first term of its equation, such as "u_t". */
  readonly left: string;
  /** Without its sign. */
  readonly coefficient: number;
  readonly label: string;
}

function splitTerms({ text }: Equation): PrintedTerm[] {
  const pieces = [{ joint: "", text: "" }];
  let depth = 0;
  for (const token of text.split(/( [-+=] |; |[()])/)) {
    depth += Number(token === "(") - Number(token === ")");
    if (depth === 0 && /^( [-+=] |; )$/.test(token)) pieces.push({ joint: token, text: "" });
    else pieces.at(-1)!.text += token;
  }
  let left = "";
  return pieces.map(({ joint, text }) => {
    if (joint === "" || joint === "; ") left = text;
    const [, top = 1, bottom = 1, label] = /^-?(?:([\d.]+(?:e[-+]?\d+)?)(?:\/(\d+))?(?:\*|$))?(.*)$/.exec(
      text,
    )!;
    return { joint, text, left, coefficient: Number(top) / Number(bottom), label: label || "1" };
  });
}

/** The change that multiplies each term that has a share by that share of the factor. */
function scaleTerms(all: readonly PrintedTerm[], shares: ReadonlyMap<PrintedTerm, number>): Change {
  return (factor, trajectory) => {
    const texts = all.map((term) =>
      term.joint +
      (shares.has(term) ? `(${(factor * shares.get(term)!).toPrecision(8)})*(${term.text})` : term.text)
    );
    return [equationFor(texts.join(""), trajectory), trajectory];
  };
}

function tryRefitted({ equation, judged, refitted = [] }: FailingCase): Remedy[] {
  const off = refitted.filter((term) => term.off);
  const all = splitTerms(equation);
  const shares = new Map(all.flatMap((printed) => {
    const own = off.find(({ left, term }) => left === printed.left && term === printed.label);
    return own ? [[printed, own.fitted / own.given]] : [];
  }));
  const found = shares.size > 0 && findFactor(scaleTerms(all, shares), judged, 1);
  // The coefficients that are reported must be those that work.
  if (!found || Math.abs(found.factor - 1) > (found.rough ? 10 : 1) * MAX_RESIDUAL) return [];
  // Like terms that are off alike are one coefficient, as the viscosity is in u_xx and u_yy.
  const isOne = off.every(({ given, fitted, orders }) =>
    given === off[0].given && sum(orders) === sum(off[0].orders) &&
    Math.abs(fitted / off[0].fitted - 1) < MAX_RESIDUAL
  );
  return [{
    kind: "coefficients",
    text: describeTerms(refitted),
    residual: found.residual,
    complexity: isOne ? 0 : off.length - 1,
  }];
}

/** Tries the coefficients that were fitted, or else each number of the equation in turn, wherever it stands. */
export function listCoefficientRemedies(tried: FailingCase): Remedy[] {
  if (tried.refitted) return tryRefitted(tried);
  const all = splitTerms(tried.equation);
  const free = all.filter(({ text, left, coefficient }) => text !== left && coefficient > 0);
  const groups = [...Map.groupBy(free, (term) => term.coefficient === 1 ? term : term.coefficient).values()];
  if (groups.length > MOST_TRIED) return [];
  return groups.flatMap((terms) => {
    if (performance.now() > tried.deadline) return [];
    const found = findFactor(scaleTerms(all, new Map(terms.map((term) => [term, 1]))), tried.judged);
    if (!found) return [];
    const labels = [...new Set(terms.map(({ label }) => label === "1" ? "the constant" : label))];
    const text = `${labels.join(" and ")} ${labels.length > 1 ? "fit" : "fits"} with ${
      describeChange(terms[0].coefficient, found)
    }`;
    return [{ kind: "coefficients", text, residual: found.residual, complexity: 0 }];
  });
}
