// Whether terms that fit are the law. A fit that is close may still stand in for something that the library lacks.
import { blameNoise, findCoarseAxis, looksRandomlyForced, percent, UNKNOWN_CAUSE } from "./causes.ts";
import type { Data } from "./data.ts";
import { type Departure, listHigherPowers, testDepartures } from "./departures.ts";
import type { Doubt } from "./doubts.ts";
import { measureMisfit } from "./estimate.ts";
import { type Law, MOST_MISFIT, MOST_RESIDUAL, ROUGH_MISFIT } from "./laws.ts";
import { type Candidate, COMMON, countDerivatives, type Setting } from "./library.ts";
import { Remainder } from "./remainder.ts";
import { findOpenSeries, type Series } from "./series.ts";
import { addSchemeError } from "./truncation.ts";
import { hasShortWindows } from "./windows.ts";
import { modulus } from "./written_terms.ts";
import { restoreOffsets } from "./written_fit.ts";

/** Why there is no equation. */
export interface Refusal {
  /** The test that failed, in a sentence. */
  readonly test: string;
  /** The likely cause, if the test does not say it. */
  readonly cause?: string;
}

/** Standard errors at which a departure refutes a law. Short of that, and beyond chance, it raises a doubt. */
const BEYOND_DOUBT = 8;
/** Unusual terms were chosen from many, and so can imitate more. They must fit this many times as closely. */
const STRICTER = 10;
/** A departure refutes a law only if it is this many times the tolerance. A smaller one raises a doubt. */
const REFUTING = 3;
/**
 * The share of a linear law that noise may hide a nonlinear term of, before that raises a doubt. It is larger for
 * advection and diffusion, which often are linear, than for a reaction rate, which seldom is.
 */
const MOST_HIDDEN = { inTransport: 0.01, inRate: ROUGH_MISFIT };
/** A departure is named as the cause of a failure if it removes this share of the squared error. */
const EXPLAINING = 0.8;

function fitWithScheme({ weak }: Data, law: Law, terms: readonly Candidate[]): Remainder | undefined {
  const { target, weights } = law;
  const model = { target, terms: terms.map(({ sums }) => sums), weights: target.map(() => weights) };
  const plain = Remainder.of(weak, model);
  return plain && addSchemeError(weak, plain);
}

function isCoarse(data: Data): boolean {
  return findCoarseAxis(data) !== undefined || data.weak.samples.some(hasShortWindows);
}

/** Upwind differences add |u|·u_xx to u·u_x. No polynomial holds that, so it looks like higher powers. */
function mayBeUpwind(terms: readonly Candidate[], { keepsShifts }: Departure): boolean {
  return keepsShifts &&
    terms.map(countDerivatives).some(({ fields, inSpace }) => fields.length > 1 && inSpace === 1);
}

function describeDeparture({ text }: Departure): string {
  return `It fits better if ${text}.`;
}

function blameDeparture(departures: readonly Departure[], { estimate }: Remainder): string {
  const best = departures.find(({ inLibrary }) => !inLibrary);
  const explains = best && best.significance > BEYOND_DOUBT && best.gain > EXPLAINING * estimate.unexplained;
  return explains ? `${describeDeparture(best)} Such a law is outside the library.` : UNKNOWN_CAUSE;
}

/** Why a law that does not fit is refused. */
export function explainMisfit(data: Data, law: Law): Refusal {
  const { left, terms, residual, misfit } = law;
  const test = terms.length === 0
    ? `No term for ${left} stands clear of the error that it leaves.`
    : misfit > MOST_MISFIT
    ? `The best few terms leave ${percent(misfit)} of ${left} beyond the noise, where ${
      percent(MOST_MISFIT)
    } passes.`
    : `The best few terms leave ${percent(residual)} of ${left} on held-out windows, where ${
      percent(MOST_RESIDUAL)
    } passes.`;
  const noisy = blameNoise(data, law);
  if (noisy) return { test, cause: noisy };
  const fit = terms.length > 0 ? fitWithScheme(data, law, terms) : undefined;
  return { test, cause: fit ? blameDeparture(testDepartures(data, law, terms, fit), fit) : UNKNOWN_CAUSE };
}

function doubtSeries({ labels, inPowers, next }: Series, { left }: Law, { setting }: Data): Doubt {
  const [low, high, term] = [...labels, next.label].map((label) => restoreOffsets(label, setting));
  const whole = inPowers
    ? "a function outside the library, as the powers of sin(u) do"
    : "a nonlocal operator";
  return {
    text:
      `In ${left}, ${low} and ${high} may only begin the series of ${whole}: the data does not rule out the next term.`,
    keeps: "shared",
    rival: { left, term, coefficient: next.coefficient },
  };
}

/** Whether no term holds more than one factor that evolves. */
function isLinear(terms: readonly Candidate[], { variables }: Setting): boolean {
  const evolving = variables.flatMap(({ fields }) => fields);
  return terms.every((term) => {
    const { fields } = countDerivatives(term);
    return fields.every((field) => field >= 0) &&
      fields.filter((field) => evolving.includes(field)).length <= 1;
  });
}

/**
 * Every law is linear at small amplitudes, and the symmetries of a linear one lead to larger amplitudes. So the
 * data must show that it is linear.
 */
function doubtLinearity(data: Data, law: Law, terms: readonly Candidate[], fit: Remainder): Doubt[] {
  if (!isLinear(terms, data.setting)) return [];
  const { left, variable } = law;
  const isRate = (term: Candidate): boolean => {
    const { fields, inTime, inSpace } = countDerivatives(term);
    return fields.some((field) => variable.fields.includes(field)) && inTime + inSpace === 0;
  };
  const rate = terms.findIndex(isRate);
  // The term whose nonlinear version is the rival: the reaction rate, or else the last that holds a field.
  const suspect = rate < 0 ? terms.findLastIndex((term) => countDerivatives(term).fields.length > 0) : rate;
  const scores = fit.score(listHigherPowers(data, law, terms));
  const hidden = Math.sqrt(Math.max(...scores.map(({ mostGain }) => mostGain)) / fit.estimate.signal);
  if (hidden <= (rate < 0 ? MOST_HIDDEN.inTransport : MOST_HIDDEN.inRate)) return [];
  const factor = variable.fields.length === 2 ? modulus(variable, 2) : variable;
  const term = restoreOffsets(`${factor.label}*${terms.at(suspect)!.label}`, data.setting);
  return [{
    text:
      `The fit of ${left} is linear, as any law is at small amplitudes, and noise could hide a nonlinear term ` +
      `of ${percent(hidden)} of it.`,
    keeps: "shared",
    rival: { left, term, coefficient: fit.estimate.coefficients.at(suspect)! * hidden },
  }];
}

/** Even the shifts are unsafe if noise could hide a variation for which clean data would be refused. */
function doubtShifts({ left }: Law, departures: readonly Departure[], signal: number): Doubt[] {
  const gains = departures.filter(({ keepsShifts }) => !keepsShifts).map(({ mostGain }) => mostGain);
  const hidden = Math.sqrt(Math.max(0, ...gains) / signal);
  if (hidden <= MOST_MISFIT) return [];
  const text = `Noise could also hide ${
    percent(hidden)
  } of ${left} in a coefficient that varies, so no symmetry is safe.`;
  return [{ text, keeps: "nothing", onlyBesideOthers: true }];
}

/**
 * Tests the terms of a law against every departure from them, once a scheme's error is allowed for. It returns why
 * they are refused, or else the doubts that remain, which may be none.
 */
export function auditLaw(data: Data, law: Law, terms: readonly Candidate[]): Refusal | Doubt[] {
  const withLeftOut = terms === law.terms ? [...terms, ...law.leftOut] : terms;
  const fit = fitWithScheme(data, law, withLeftOut);
  if (!fit) return { test: `The terms for ${law.left} cannot be told from one another.` };
  const { unexplained, signal } = fit.estimate;
  const isUsual = terms.every(({ cost }) => cost === COMMON);
  const tolerance = isUsual ? ROUGH_MISFIT : ROUGH_MISFIT / STRICTER;
  const misfit = measureMisfit(fit.estimate);
  const tested = testDepartures(data, law, withLeftOut, fit);
  const departures = tested
    .filter(({ significance, byChance, gain }) => significance > byChance && gain > tolerance ** 2 * signal);
  const [worst] = departures;
  const fitted = `${law.left} by ${terms.map(({ label }) => restoreOffsets(label, data.setting)).join(", ")}`;
  const leaves = `leaves ${percent(misfit)} that neither noise nor a scheme's error explains`;

  // On a coarse grid the weak form has errors of its own, which any departure would fit a part of.
  const isLarge = worst?.significance > BEYOND_DOUBT && worst.gain > unexplained / 2 &&
    worst.gain > (REFUTING * tolerance) ** 2 * signal && !isCoarse(data) && !mayBeUpwind(terms, worst);
  const series = findOpenSeries(terms, fit, data.setting);
  // Unusual terms, or a run of powers, that fit only roughly are a guess at something that the library lacks.
  const isGuess = !isUsual || series.some(({ inPowers }) => inPowers) && !isCoarse(data);
  if (misfit > tolerance && (isLarge || isGuess || misfit > MOST_MISFIT || looksRandomlyForced(data))) {
    const test = `The fit of ${fitted} ${leaves}, where ${percent(tolerance)} passes.`;
    return { test, cause: blameDeparture(departures, fit) };
  }
  if (isLarge || worst && !isUsual) {
    const test = `What the fit of ${fitted} leaves is not noise, by ${
      Math.round(worst.significance)
    } standard errors.`;
    return { test, cause: blameDeparture(departures, fit) };
  }
  if (misfit > tolerance) {
    const causes =
      "Coarse sampling, an upwind scheme, noise that is not white or a term outside the library would do that.";
    return [{ text: `The fit of ${law.left} ${leaves}. ${causes}`, keeps: "nothing" }];
  }
  const doubts = [
    ...series.map((one) => doubtSeries(one, law, data)),
    ...doubtLinearity(data, law, terms, fit),
    ...doubtShifts(law, tested, signal),
  ];
  if (!worst) return doubts;
  const keeps = departures.every(({ keepsShifts }) => keepsShifts) ? "shifts" : "nothing";
  return [
    { text: `The fit of ${law.left} leaves more than noise. ${describeDeparture(worst)}`, keeps },
    ...doubts,
  ];
}
