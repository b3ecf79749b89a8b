import { InputError } from "../support/errors.ts";
import { withComplexUnknowns } from "./complex.ts";
import type { Equation } from "./equation.ts";
import { shown } from "./hints.ts";
import { LIMITS } from "./limits.ts";
import { NAMED_EQUATIONS } from "./named.ts";
import { lawsIn, type NormalForm } from "./normal_form.ts";
import type { Notation } from "./print.ts";
import { printForm } from "./print_form.ts";
import { type Reading, readText, type Setting } from "./read_text.ts";
import { toRealSystem } from "./real_form.ts";
import { requireModestSize, withRounding } from "./sizes.ts";
import { requireIndependent } from "./solvable.ts";
import { errorAt } from "./source.ts";
import { splitText } from "./statements.ts";
import { isLetter } from "./words.ts";

/** How to read an equation's text. */
export interface ParseOptions {
  /** The number of space dimensions. Unless given it is 2 if the text has y in it, and else 1. */
  readonly dimensions?: 1 | 2 | 3;
}

const CHOICES = [...NAMED_EQUATIONS.keys()].join(", ");

let namesByText: ReadonlyMap<string, string> | undefined;

/** Reads text in which the name of an equation may stand for its source. */
function read(text: string, setting: Setting): Reading {
  const spans = splitText(text);
  for (const { start, end } of spans) {
    const word = text.slice(start, end).trim();
    const named = NAMED_EQUATIONS.get(word.toLowerCase().replace(/[_ –]/g, "-"));
    if (named) {
      if (setting.dimensions === 2 && !named.source.includes("Δ")) {
        throw new InputError(`${word} has one dimension. Type its counterpart in two as text, with Δ or y.`);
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

function toNormalForm(reading: Reading): NormalForm {
  const laws = withRounding(withComplexUnknowns(lawsIn(reading), reading.conjugated), reading);
  if (reading.unused !== undefined) {
    throw new InputError(
      `The parameter ${reading.unused} does not occur in the equation. Check its spelling, or drop it.`,
    );
  }
  const form = { laws, dimensions: reading.dimensions };
  if (laws.every(({ unknown, right }) => unknown.order === 0 || unknown.order === 1 && right.isZero)) {
    throw new InputError(`The equation is ${printForm(form, "text")}, in which nothing evolves. Add a term.`);
  }
  requireModestSize(form);
  return form;
}

/** Text in its canonical form, or as LaTeX. */
export function printCanonical(text: string, notation: Notation): string {
  return printForm(toNormalForm(read(text, { parameters: {} })), notation);
}

/** Refuses an equation that could not be stored, since its canonical text would be read as something else. */
function requireReadable(text: string, { laws }: NormalForm): void {
  if (text.length > LIMITS.characters) {
    throw new InputError(
      `The equation has ${text.length} characters when multiplied out, past the limit of ${LIMITS.characters}.`,
    );
  }
  const doubtful = laws.map(({ unknown }) => unknown.name).filter((name) => name === "i" || !isLetter(name));
  try {
    if (doubtful.length === 0 || printCanonical(text, "text") === text) return;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  throw new InputError(
    `The name of an unknown (${
      doubtful.map(shown).join(", ")
    }) can be read as a product, a function or the ` +
      "imaginary unit. Rename it, as a letter with or without a number.",
  );
}

/** `parseEquation`, with a setting that may prefer a dimension without insisting on it. */
export function parseWith(source: string | Equation, setting: Setting): Equation {
  if (setting.dimensions !== undefined && setting.dimensions !== 1 && setting.dimensions !== 2) {
    throw new InputError(`dimensions must be 1 or 2, but is ${String(setting.dimensions)}.`);
  }
  if (typeof source !== "string") return requireParsed(source, setting);
  if (source.length > LIMITS.characters) {
    throw new InputError(
      `The equation has ${source.length} characters, past the limit of ${LIMITS.characters}.`,
    );
  }
  const reading = read(source, setting);
  const form = toNormalForm(reading);
  const text = printForm(form, "text");
  const system = toRealSystem(form, reading.arithmetic);
  requireIndependent(system);
  namesByText ??= new Map([...NAMED_EQUATIONS.keys()].map((name) => [printCanonical(name, "text"), name]));
  const name = namesByText.get(text) ?? text;
  requireReadable(text, form);
  return { name, text, system };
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
  options: ParseOptions = {},
): Equation {
  return parseWith(source, { parameters, dimensions: options.dimensions });
}
