// The documentation of a public function and of each of its options, read from the source by `deno doc`.
import { InputError } from "../support/errors.ts";
import { type Displayable, displayable } from "./displayable.ts";

/** The parts of what `deno doc --json` says of a type that are read here. */
interface DocType {
  kind: string;
  repr?: string;
  // deno-lint-ignore no-explicit-any
  value?: any;
}

/** The same of a property or a parameter. A parameter that has a default is under `left`. */
interface DocMember {
  name?: string;
  optional?: boolean;
  jsDoc?: { doc?: string };
  tsType?: DocType;
  left?: DocMember;
}

interface DocDeclaration {
  kind: string;
  jsDoc?: { doc?: string };
  def: {
    params?: DocMember[];
    properties?: DocMember[];
    extends?: DocType[];
    tsType?: DocType;
    isAsync?: boolean;
    returnType?: DocType;
  };
}

type Declarations = Map<string, DocDeclaration>;

const ENTRY_POINTS = ["paper", "plot", "mod"].map((name) => import.meta.resolve(`../${name}.ts`));
/** Types that are data, whose members are no options. */
const DATA_TYPES = [
  "Trajectory",
  "AnyTrajectory",
  "Dataset",
  "TrainedModel",
  "Equation",
  "Figure",
  "PointMap",
  "Network",
];

let known: Declarations | undefined;

function readDeclarations(): Declarations {
  const { success, stdout, stderr } = new Deno.Command(Deno.execPath(), {
    args: ["doc", "--json", "--no-npm", "--no-lock", ...ENTRY_POINTS],
  }).outputSync();
  const decoder = new TextDecoder();
  if (!success) throw new Error(`deno doc cannot read the library: ${decoder.decode(stderr)}`);
  const modules = Object.values<{ symbols: { name: string; declarations: DocDeclaration[] }[] }>(
    JSON.parse(decoder.decode(stdout)).nodes,
  );
  return new Map(
    modules.flatMap(({ symbols }) => symbols).flatMap(({ name, declarations }) => {
      const documented = declarations.findLast(({ kind, jsDoc }) => kind !== "reference" && jsDoc?.doc);
      return documented ? [[name, documented] as const] : [];
    }),
  );
}

function lookUp(type: DocType, declarations: Declarations): DocDeclaration | undefined {
  const name = type.kind === "typeRef" && type.value.typeName.split(".").at(-1);
  return name && !DATA_TYPES.includes(name) ? declarations.get(name) : undefined;
}

/** The strings that a type allows, if it allows nothing else. */
function listChoices(type: DocType | undefined, declarations: Declarations): string[] | undefined {
  if (!type) return undefined;
  if (type.kind === "literal") return type.value.kind === "string" ? [type.value.string] : undefined;
  if (type.kind !== "union") return listChoices(lookUp(type, declarations)?.def.tsType, declarations);
  const parts: (string[] | undefined)[] = type.value.map((part: DocType) => listChoices(part, declarations));
  return parts.includes(undefined) ? undefined : (parts as string[][]).flat();
}

/** The members of an object type, with those that it inherits. */
function listMembers(type: DocType | undefined, declarations: Declarations): DocMember[] {
  if (!type) return [];
  const inEach = (types: DocType[] = []): DocMember[] =>
    types.flatMap((part) => listMembers(part, declarations));
  if (type.kind === "typeLiteral") return type.value.properties ?? [];
  if (type.repr === "Partial") {
    return listMembers(type.value.typeParams[0], declarations).map((member) => ({
      ...member,
      optional: true,
    }));
  }
  if (type.kind === "parenthesized") return listMembers(type.value, declarations);
  if (type.kind === "intersection" || type.kind === "union") return inEach(type.value);
  if (type.kind === "typeRef" && ["Omit", "Pick"].includes(type.repr!)) {
    const [whole, keys] = type.value.typeParams;
    const named = listChoices(keys, declarations) ?? [];
    return listMembers(whole, declarations).filter(({ name }) =>
      named.includes(name!) === (type.repr === "Pick")
    );
  }
  const def = lookUp(type, declarations)?.def;
  return def
    ? [...def.properties ?? [], ...inEach(def.extends), ...listMembers(def.tsType, declarations)]
    : [];
}

/** The name of a type with members of its own, if this is one or a `Partial` of one. */
function findOptionType(type: DocType | undefined, declarations: Declarations): string | undefined {
  if (type?.repr === "Partial") return findOptionType(type.value.typeParams[0], declarations);
  const hasMembers = type && lookUp(type, declarations) && listMembers(type, declarations).length > 0;
  return hasMembers ? type.repr!.split(".").at(-1) : undefined;
}

function tidy(doc = ""): string {
  return doc.replace(/\{@link (\S+?)\}/g, "`$1`").replaceAll("```ts ignore", "```ts");
}

function describeMembers(heading: string, members: DocMember[], declarations: Declarations): string[] {
  const distinct = members.filter(({ name }, i) => members.findIndex((other) => other.name === name) === i);
  const lines = distinct.toSorted((a, b) => Number(a.optional ?? false) - Number(b.optional ?? false))
    .map(({ name, optional, jsDoc, tsType }) => {
      const doc = tidy(jsDoc?.doc).replaceAll("\n", " ");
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
      tidy(jsDoc?.doc),
      ...describeMembers("It has:", members.length ? members : def.properties ?? [], declarations),
    ];
  }
  const parameters = (def.params ?? []).map((parameter) => parameter.left ?? parameter);
  const call = `${name}(${parameters.map(({ name = "..." }) => name).join(", ")})`;
  return [
    `**\`${def.returnType?.repr === "Promise" ? "await " : ""}${call}\`**`,
    tidy(jsDoc?.doc),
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
      `- \`${name}\`: ${tidy(jsDoc?.doc).replaceAll("\n", " ").split(/(?<=\.) /)[0]}`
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
