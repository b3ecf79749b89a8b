// The documentation of a public function and of each of its options, as Markdown.
import { InputError } from "../support/errors.ts";
import {
  type Declarations,
  type DocDeclaration,
  type DocMember,
  findOptionType,
  listChoices,
  listMembers,
  readDeclarations,
} from "./declarations.ts";
import { type Displayable, displayable } from "./displayable.ts";

let known: Declarations | undefined;

/** A JSDoc comment as plain Markdown. */
function toMarkdown(doc = ""): string {
  return doc.replace(/\{@link (\S+?)\}/g, "`$1`").replaceAll("```ts ignore", "```ts");
}

function describeMembers(heading: string, members: DocMember[], declarations: Declarations): string[] {
  const distinct = members.filter(({ name }, i) => members.findIndex((other) => other.name === name) === i);
  const lines = distinct.toSorted((a, b) => Number(a.optional ?? false) - Number(b.optional ?? false))
    .map(({ name, optional, jsDoc, tsType }) => {
      const doc = toMarkdown(jsDoc?.doc).replaceAll("\n", " ");
      const choices = listChoices(tsType, declarations)?.map((choice) => JSON.stringify(choice)) ?? [];
      const unsaid = choices.some((choice) => !doc.includes(choice)) ? ` One of ${choices.join(", ")}.` : "";
      const inner = findOptionType(tsType, declarations);
      const more = inner ? ` See \`help("${inner}")\`.` : "";
      return `- \`${name}\`${optional ? "" : " (required)"}: ${doc}${unsaid}${more}`;
    });
  return lines.length > 0 ? [heading, lines.join("\n")] : [];
}

function describe(name: string, { kind, jsDoc, def }: DocDeclaration, declarations: Declarations): string[] {
  if (kind !== "function") {
    const members = listMembers({ kind: "typeRef", value: { typeName: name } }, declarations);
    return [
      `**\`${name}\`**`,
      toMarkdown(jsDoc?.doc),
      ...describeMembers("It has:", members.length ? members : def.properties ?? [], declarations),
    ];
  }
  const parameters = (def.params ?? []).map((parameter) => parameter.left ?? parameter);
  const call = `${name}(${parameters.map(({ name = "..." }) => name).join(", ")})`;
  return [
    `**\`${def.returnType?.repr === "Promise" ? "await " : ""}${call}\`**`,
    toMarkdown(jsDoc?.doc),
    ...parameters.flatMap(({ name, tsType }) =>
      describeMembers(`In \`${name}\`:`, listMembers(tsType, declarations), declarations)
    ),
  ];
}

function listFunctions(declarations: Declarations): string[] {
  const lines = [...declarations].filter(([, { kind }]) => kind === "function").sort(([a], [b]) =>
    a.localeCompare(b)
  )
    .map(([name, { jsDoc }]) =>
      `- \`${name}\`: ${toMarkdown(jsDoc?.doc).replaceAll("\n", " ").split(/(?<=\.) /)[0]}`
    );
  return ["Pass one of these to `help` for its options.", lines.join("\n")];
}

/**
 * What a function of this library does, with an example and all its options. A type is asked for by name, and
 * `help()` lists the functions. Outside a notebook, print the result with `console.log`.
 *
 * ```ts
 * import { generate, help } from "@lpsda/lpsda";
 * console.log(help(generate), help("Recipe"));
 * ```
 */
export function help(subject?: string | { readonly name: string }): Displayable {
  const declarations = known ??= readDeclarations();
  const name = typeof subject === "string" ? subject : subject?.name;
  const declaration = declarations.get(name ?? "");
  if (subject !== undefined && !declaration) {
    throw new InputError(
      "help takes a function of this library, or the name of one or of a type. help() lists them.",
    );
  }
  const blocks = declaration ? describe(name!, declaration, declarations) : listFunctions(declarations);
  const markdown = blocks.join("\n\n");
  return displayable({}, markdown.replaceAll("**", ""), () => ({ "text/markdown": markdown }));
}
