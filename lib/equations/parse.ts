import { InputError } from "../support/errors.ts";
import { Memo } from "../support/memo.ts";
import { withComplexUnknowns, withRealOthers } from "./complex.ts";
import type { Equation } from "./equation.ts";
import { compareNames, TIME } from "./expression.ts";
import { readDeclarations, takeStatements } from "./given.ts";
import { MissingValue, shown } from "./hints.ts";
import { LIMITS } from "./limits.ts";
import { NAMED_EQUATIONS } from "./named.ts";
import {
  failOnDependence,
  isPolynomialForm,
  type NormalForm,
  solveReading,
  withStored,
} from "./normal_form.ts";
import type { Notation } from "./print.ts";
import { printForm } from "./print_form.ts";
import { type Reading, readText, type Setting } from "./read_text.ts";
import { toRealSystem } from "./real_form.ts";
import { planRounding, requireModestSize } from "./sizes.ts";
import { requireIndependent } from "./solvable.ts";
import { errorAt } from "./source.ts";
import { splitText } from "./statements.ts";
import { toTypedForm, type TypedEquation } from "./typed_form.ts";
import { isLetter } from "./words.ts";

/** How to read an equation's text. */
export interface ParseOptions<Dimensions = 1 | 2> {
  /** The number of space dimensions. Unless given it is 3 if the text has z in it, 2 if it has y, and else 1. */
  readonly dimensions?: Dimensions;
  /** The names without a value that come with the data: "nu" for a number, "k(x,y)" for a static field. */
  readonly given?: readonly string[];
}

const CHOICES = [...NAMED_EQUATIONS.keys()].join(", ");

const namedTexts = new Memo<string, string>();

/** Reads text in which the name of an equation may stand for its source. */
function read(typed: string, outer: Setting): Reading {
  const given = takeStatements(typed, "given");
  const { rest: text, lists } = takeStatements(given.rest, "stored");
  const declared = readDeclarations(lists).map(({ name }) => name);
  const setting = {
    ...outer,
    given: [outer.given ?? [], given.lists].flat(),
    stores: (name: string): boolean => declared.includes(name) || Boolean(outer.stores?.(name)),
  };
  const spans = splitText(text);
  for (const { start, end } of spans) {
    const word = text.slice(start, end).trim();
    const named = NAMED_EQUATIONS.get(word.toLowerCase().replace(/[_ –]/g, "-"));
    if (named) {
      if ((setting.dimensions ?? 1) > 1 && !/[Δ∇]/.test(named.source)) {
        throw new InputError(`${word} has one dimension. Type its counterpart in more as text, with Δ or y.`);
      }
      const { defaults, dimensions } = named;
      const preferred = setting.preferred ?? dimensions;
      return readText(text.slice(0, start) + named.source + text.slice(end), {
        ...setting,
        defaults,
        preferred,
      });
    }
    const isWord = /^[a-z][a-z-]+(?:\dd)?$/i.test(word) && !/^[a-z][xyt]*t(?:-|$)|^u[xt]*-/.test(word);
    if (isWord && !/[_ₜ∂]/.test(text)) {
      throw errorAt(text, start, `no equation has this name. Give ${CHOICES}, or text such as "u_t = u_xx".`);
    }
  }
  return readText(text, setting);
}

/** A text in the forms that are kept of it. */
interface Forms {
  readonly source: string;
  readonly reading: Reading;
  readonly form: NormalForm;
  /** Absent for a polynomial equation, which is written multiplied out. */
  readonly typed?: readonly TypedEquation[];
}

function toNormalForm(reading: Reading): NormalForm {
  const solved = solveReading(reading);
  const round = planRounding(reading);
  const laws = withComplexUnknowns(solved.laws, reading.conjugated, solved.implicit)
    .map((law) => ({ ...law, left: round(law.left), right: round(law.right) }));
  if (reading.unused !== undefined) {
    throw new InputError(
      `The parameter ${reading.unused} does not occur in the equation. Check its spelling, or drop it.`,
    );
  }
  const complex = new Set(laws.filter(({ unknown }) => unknown.complex).map(({ unknown }) => unknown.name));
  const form = {
    ...solved,
    laws,
    implicit: solved.implicit.map((one) => round(withRealOthers(one, complex))),
  };
  if (form.implicit.some(({ isZero }) => isZero)) failOnDependence(true);
  const isStill = laws.every(({ unknown, right }) =>
    unknown.order === 0 || unknown.order === 1 && right.isZero
  );
  if (isStill && form.implicit.length === 0) {
    throw new InputError(`The equation is ${printForm(form, "text")}, in which nothing evolves. Add a term.`);
  }
  requireModestSize(form);
  return form;
}

function readForms(source: string, setting: Setting): Forms {
  const reading = read(source, setting);
  const form = toNormalForm(reading);
  if (isPolynomialForm(form)) return { source, reading, form };
  // Who writes E_t + ... = 0; E = p/0.4 + ... means p as the unknown. If that cannot be, E is one.
  if (form.substituted.length > 0 && !setting.definesEvolving) {
    try {
      return readForms(source, { ...setting, definesEvolving: true });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  // The equations go in the order of their text, the evolving ones first, so that it is the same however typed.
  const ranked = toTypedForm(reading, form).map((equation) => ({
    equation,
    rank: `${equation[0].orders[TIME] > 0 ? 0 : 1}${printForm(form, "text", [equation]).replaceAll("(", "")}`,
  }));
  return {
    source,
    reading,
    form: withStored(form, reading),
    typed: ranked.sort((a, b) => compareNames(a.rank, b.rank)).map(({ equation }) => equation),
  };
}

/** Text in its canonical form, or as LaTeX. */
export function printCanonical(text: string, notation: Notation): string {
  const { form, typed } = readForms(text, { parameters: {} });
  return printForm(form, notation, typed);
}

function listUnknowns({ laws }: NormalForm): string[] {
  return laws.map(({ unknown }) => unknown.name);
}

function isDoubtful(name: string): boolean {
  return name === "i" || !isLetter(name);
}

function failOnNames(names: readonly string[]): never {
  throw new InputError(
    `The name of an unknown (${names.map(shown).join(", ")}) can be read as a product, a function or the ` +
      "imaginary unit. Rename it, as a letter with or without a number.",
  );
}

function requireShort(text: string): void {
  if (text.length <= LIMITS.characters) return;
  throw new InputError(
    `The equation has ${text.length} characters when multiplied out, past the limit of ${LIMITS.characters}.`,
  );
}

/** Refuses an equation that could not be stored, since its canonical text would be read as something else. */
function requireReadable(text: string, form: NormalForm): void {
  requireShort(text);
  const doubtful = listUnknowns(form).filter(isDoubtful);
  try {
    if (doubtful.length === 0 || printCanonical(text, "text") === text) return;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  failOnNames(doubtful);
}

/** Each reading of canonical text can tidy what the one before left, such as a function of a substituted sum. */
const MOST_READINGS = 4;

/**
 * The forms of the canonical text itself, where the equation is more than polynomial. Equal text then gives equal
 * systems, although quotients and functions have no one normal form.
 */
function settle(first: Forms): Forms {
  const names = listUnknowns(first.form);
  let forms = first;
  for (let readings = 0; forms.typed; readings++) {
    const text = printForm(forms.form, "text", forms.typed);
    if (text === forms.source) break;
    requireShort(text);
    try {
      forms = readForms(text, { parameters: {} });
    } catch (error) {
      if (error instanceof InputError && names.some(isDoubtful)) failOnNames(names.filter(isDoubtful));
      throw error;
    }
    if (readings === MOST_READINGS || listUnknowns(forms.form).join() !== names.join()) failOnNames(names);
  }
  return forms;
}

/** The name that canonical text goes by. Only the named equations of its own kind are parsed for this, to save time. */
function findName(text: string, isPolynomial: boolean): string | undefined {
  return [...NAMED_EQUATIONS].find(([name, { polynomial = true }]) =>
    polynomial === isPolynomial && namedTexts.get(name, () => printCanonical(name, "text")) === text
  )?.[0];
}

/** `parseEquation`, with a setting that may prefer a dimension without insisting on it. */
export function parseWith(source: string | Equation, setting: Setting): Equation {
  if (![undefined, 1, 2, 3].includes(setting.dimensions)) {
    throw new InputError(`dimensions must be 1, 2 or 3, but is ${String(setting.dimensions)}.`);
  }
  if (typeof source !== "string") return requireParsed(source, setting);
  if (source.length > LIMITS.characters) {
    throw new InputError(
      `The equation has ${source.length} characters, past the limit of ${LIMITS.characters}.`,
    );
  }
  const { reading, form, typed } = settle(readForms(source, setting));
  const text = printForm(form, "text", typed);
  const system = toRealSystem(form, reading.arithmetic, typed);
  if (!typed) {
    requireIndependent(system);
    requireReadable(text, form);
  }
  return { name: findName(text, typed === undefined) ?? text, text, system };
}

/**
 * The equation of data that is still to be read. Each name without a value is taken as a static field, to be
 * looked for in the data, and each abbreviation as one that it may store.
 */
export function parseForReading(source: string | Equation, setting: Setting): Equation {
  try {
    return parseWith(source, { stores: () => true, ...setting });
  } catch (error) {
    const held = setting.held ?? [];
    const isNew = error instanceof MissingValue && !held.some(({ name }) => name === error.word);
    if (!isNew || held.length >= LIMITS.given) throw error;
    return parseForReading(source, { ...setting, held: [...held, { name: error.word, kind: "static" }] });
  }
}

function requireParsed(source: Equation, { parameters, dimensions }: Setting): Equation {
  if (typeof source?.text !== "string" || !source.system) {
    throw new InputError(`equation must be ${CHOICES}, or text such as "u_t = u_xx".`);
  }
  if (Object.keys(parameters).length > 0) {
    throw new InputError("A parsed equation has no parameters left. Pass them with its text.");
  }
  if (dimensions !== undefined && dimensions !== source.system.dimensions) {
    throw new InputError("A parsed equation keeps its dimensions. Pass them with its text.");
  }
  return source;
}

/** The equation that a name or typed text stands for. `parameters` win over the values in the text. */
export function parseEquation(
  source: string | Equation,
  parameters: Record<string, number> = {},
  options: ParseOptions<1 | 2 | 3> = {},
): Equation {
  return parseWith(source, { parameters, dimensions: options.dimensions, given: options.given });
}
