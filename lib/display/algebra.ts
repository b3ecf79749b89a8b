import { printCanonical } from "../equations/parse.ts";
import { printName } from "../equations/print.ts";
import { wrapLines } from "../support/wrap.ts";
import { type Formula, latexName, type SymmetryAlgebra } from "../symmetries/algebra.ts";
import { printPoint } from "../symmetries/flow_text.ts";
import { buildGraph } from "../symmetries/graph.ts";
import { alignColumns } from "./format.ts";

/** Markdown with LaTeX in a notebook, and plain text in a terminal. */
export interface AlgebraView {
  /** For a terminal. */
  readonly text: string;
  /** For a page, with the mathematics as LaTeX between dollar signs. */
  readonly markdown: string;
}

/** How to show an algebra. */
export interface AlgebraViewOptions {
  /** Whether to show what is left out and why, the commutators and the limits of the search. */
  readonly full?: boolean;
  /** How the reader asks for that. */
  readonly askFor: string;
  /** The text that the Markdown sets as its equation, if not the canonical one. */
  readonly typed?: string;
}

/** An algebra without the code of its groups, which a view has no use for. */
type ShownAlgebra = SymmetryAlgebra<unknown, { readonly name: string; readonly label: string }>;
type Cell = string | Formula;
type Block = string | readonly (readonly Cell[])[];

const formatName = (name: string): Formula => ({ text: name, latex: latexName(name) });

/** The image of a point under a discrete symmetry, which holds only names, conj, π and plain arithmetic. */
function formatImage(text: string): Formula {
  const latex = text.replace(
    /π|\p{L}[\p{L}\d_]*/gu,
    (word) => word === "π" ? "\\pi" : printName(word, "latex"),
  );
  return { text, latex: latex.replaceAll("*", "\\,") };
}

/** A shift by whole periods of a forcing does nothing on the usual domain, which holds one period. */
function shiftsByPeriod({ name }: { readonly name: string }): boolean {
  return name.startsWith("shift-");
}

/** What can augment data. The first row of a table is its heading. */
function describeUsable(algebra: ShownAlgebra, sends: string): Block[] {
  const { generators, addedSolutions, discrete, mixing } = algebra;
  const continuous = [...generators, ...addedSolutions].flatMap((generator) => {
    const label = generator.label + (addedSolutions.includes(generator) ? " (an added solution)" : "");
    return generator.flow ? [[formatName(generator.name), label, generator, generator.flow]] : [];
  });
  const changes = discrete.filter((change) => !change.leftOut && !shiftsByPeriod(change));
  const periods = discrete.filter(shiftsByPeriod).map(({ name }) => name);
  const blocks: Block[] = [];
  if (continuous.length === 0) blocks.push("No continuous symmetry that keeps the grid was found.");
  else blocks.push("Usable on data:", [["name", "kind", "generator", sends], ...continuous]);
  if (changes.length === 0) blocks.push("No usable mirror, turn or sign change was found.");
  else {
    blocks.push('Usable and discrete, alone or together. They are part of "full" but not of "paper":', [
      ["name", "kind", sends],
      ...changes.map(({ name, label, image }) => [name, label, formatImage(image)]),
    ]);
  }
  if (periods.length > 0) {
    blocks.push(`Only on a domain that holds several periods of the forcing: ${periods.join(", ")}.`);
  }
  return [...blocks, ...mixing.map(({ name, label }) => `Also ${name}: ${label}.`)];
}

/** One line on what is left out. */
function summariseRest({ generators, discrete }: ShownAlgebra, askFor: string): string {
  const count = [...generators, ...discrete].filter(({ leftOut }) => leftOut).length;
  if (count === 0) return `${askFor} shows the commutators, and the limits of the search.`;
  return `${count} more ${
    count === 1 ? "is" : "are"
  } left out, as unfit for data on a grid; ${askFor} says which and why.`;
}

/** What is left out and why, the commutators, and the notes. */
function describeRest({ generators, commutators, discrete, notes }: ShownAlgebra, sends: string): Block[] {
  const unusable = generators.filter(({ leftOut }) => leftOut);
  const changes = discrete.filter((change) => change.leftOut || shiftsByPeriod(change));
  const tabled = generators.slice(0, commutators.length);
  const blocks: Block[] = [];
  if (unusable.length > 0) {
    blocks.push("Other generators:", [
      ["name", "kind", "generator"],
      ...unusable.map((generator) => [formatName(generator.name), generator.label, generator]),
    ]);
  }
  if (changes.length > 0) {
    blocks.push("Other discrete symmetries:", [
      ["name", "kind", sends],
      ...changes.map(({ name, label, image }) => [name, label, formatImage(image)]),
    ]);
  }
  for (const [reason, members] of Map.groupBy([...generators, ...discrete], ({ leftOut }) => leftOut)) {
    if (reason) blocks.push(`Left out, ${members.map(({ name }) => name).join(", ")}: ${reason}.`);
  }
  if (tabled.length > 0) {
    blocks.push("Commutators [row, column]:", [
      ["", ...tabled.map(({ name }) => formatName(name))],
      ...commutators.map((row, index) => [formatName(tabled[index].name), ...row]),
    ]);
  }
  return [...blocks, ...notes];
}

function asText(block: Block): string {
  if (typeof block === "string") return wrapLines(block);
  return alignColumns(block.map((row) => row.map((cell) => typeof cell === "string" ? cell : cell.text)));
}

function asMarkdown(block: Block): string {
  if (typeof block === "string") return block.replaceAll("*", " ");
  const [heading, ...rows] = block.map((row) =>
    `| ${row.map((cell) => typeof cell === "string" ? cell : `$${cell.latex}$`).join(" | ")} |`
  );
  return [heading, `|${":--|".repeat(block[0].length)}`, ...rows].join("\n");
}

/** An algebra as text and as Markdown, with the hooks that consoles and notebooks look for. */
export function algebraView(algebra: ShownAlgebra, options: AlgebraViewOptions): AlgebraView {
  const { equation, dimension, infinite } = algebra;
  const { full, askFor, typed = equation.text } = options;
  const sends = `sends ${printPoint(buildGraph(equation.system))} to`;
  const rest = full ? describeRest(algebra, sends) : [summariseRest(algebra, askFor)];
  const blocks = [...describeUsable(algebra, sends), ...rest];
  // An ansatz never proves that it has found everything.
  const summary = `Lie point symmetries: at least ${dimension} (the search found dimension ${dimension})` +
    (infinite ? ", beside an infinite family." : ".");
  const text = [`${equation.text}\n${summary}`, ...blocks.map(asText)].join("\n\n");
  const markdown = [`$$${printCanonical(typed, "latex")}$$`, summary, ...blocks.map(asMarkdown)].join(
    "\n\n",
  );
  const hooks = {
    toString: (): string => text,
    [Symbol.for("Deno.customInspect")]: (): string => text,
    [Symbol.for("Jupyter.display")]: (): object => ({ "text/markdown": markdown, "text/plain": text }),
  };
  return { text, markdown, ...hooks };
}
