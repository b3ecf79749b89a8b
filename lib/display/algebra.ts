import { printCanonical } from "../equations/parse.ts";
import { printName } from "../equations/print.ts";
import { type Formula, latexName, type SymmetryAlgebra } from "../symmetries/algebra.ts";
import { printPoint } from "../symmetries/flow_text.ts";
import { graphOf } from "../symmetries/graph.ts";
import { alignColumns } from "./format.ts";

/** Markdown with LaTeX in a notebook, and plain text in a terminal. */
export interface AlgebraView {
  /** For a terminal. */
  readonly text: string;
  /** For a page, with the mathematics as LaTeX between dollar signs. */
  readonly markdown: string;
}

/** An algebra without the code of its groups, which a view has no use for. */
type ShownAlgebra = SymmetryAlgebra<unknown, { readonly name: string; readonly label: string }>;
type Cell = string | Formula;
type Block = string | readonly (readonly Cell[])[];

const nameOf = (name: string): Formula => ({ text: name, latex: latexName(name) });

/** The image of a point under a discrete symmetry, which holds only names, conj, π and plain arithmetic. */
function imageOf(text: string): Formula {
  const latex = text.replace(
    /π|\p{L}[\p{L}\d_]*/gu,
    (word) => word === "π" ? "\\pi" : printName(word, "latex"),
  );
  return { text, latex: latex.replaceAll("*", "\\,") };
}

/** The paragraphs and tables after the first line. The first row of a table is its heading. */
function blocksOf(algebra: ShownAlgebra): Block[] {
  const { generators, addedSolutions, commutators, discrete, mixing } = algebra;
  const listed = [...generators, ...addedSolutions];
  const tabled = generators.slice(0, commutators.length);
  const sends = `sends ${printPoint(graphOf(algebra.equation.system))} to`;
  const blocks: Block[] = [[
    ["name", "kind", "generator", sends],
    ...listed.map((generator) => [
      nameOf(generator.name),
      generator.label + (addedSolutions.includes(generator) ? " (an added solution)" : ""),
      generator,
      generator.flow ?? "left out",
    ]),
  ]];
  const byReason = Map.groupBy([...generators, ...discrete], ({ leftOut }) => leftOut);
  blocks.push("Commutators [row, column]:", [
    ["", ...tabled.map(({ name }) => nameOf(name))],
    ...commutators.map((row, index) => [nameOf(tabled[index].name), ...row]),
  ]);
  if (discrete.length === 0) blocks.push("No sign change or exchange of the variables is a symmetry.");
  else {
    blocks.push('Discrete symmetries, which are part of "full" but not of "all":', [
      ["name", "kind", sends],
      ...discrete.map(({ name, label, image }) => [name, label, imageOf(image)]),
    ]);
  }
  for (const { name, label } of mixing) blocks.push(`Also ${name}: ${label}.`);
  for (const [reason, members] of byReason) {
    if (reason) blocks.push(`Left out, ${members.map(({ name }) => name).join(", ")}: ${reason}.`);
  }
  return [...blocks, ...algebra.notes];
}

function asText(block: Block): string {
  if (typeof block === "string") return block.replace(/(.{1,100})(?: |$)/g, "$1\n").trimEnd();
  return alignColumns(block.map((row) => row.map((cell) => typeof cell === "string" ? cell : cell.text)));
}

function asMarkdown(block: Block): string {
  if (typeof block === "string") return block.replaceAll("*", " ");
  const [heading, ...rows] = block.map((row) =>
    `| ${row.map((cell) => typeof cell === "string" ? cell : `$${cell.latex}$`).join(" | ")} |`
  );
  return [heading, `|${":--|".repeat(block[0].length)}`, ...rows].join("\n");
}

/**
 * An algebra as text and as Markdown, with the hooks that consoles and notebooks look for. `typed` is the text
 * that the Markdown sets as its equation.
 */
export function algebraView(algebra: ShownAlgebra, typed: string = algebra.equation.text): AlgebraView {
  const { equation, dimension, degree, infinite } = algebra;
  const blocks = blocksOf(algebra);
  const summary = infinite
    ? `Lie point symmetries: dimension ${dimension} (ansatz of degree ${degree}), beside an infinite family.`
    : `Lie point symmetries: dimension ${dimension} (ansatz of degree ${degree}).`;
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
