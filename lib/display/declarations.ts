// The library's public functions and types, as `deno doc` reads them from the source.

/** The parts of what `deno doc --json` says of a type that are read here. */
interface DocType {
  kind: string;
  repr?: string;
  // deno-lint-ignore no-explicit-any
  value?: any;
}

/** A property or a parameter. A parameter that has a default is under `left`. */
export interface DocMember {
  name?: string;
  optional?: boolean;
  jsDoc?: { doc?: string };
  tsType?: DocType;
  left?: DocMember;
}

/** A function, an interface or a type alias. */
export interface DocDeclaration {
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

export type Declarations = Map<string, DocDeclaration>;

const ENTRY_POINTS = ["paper", "plot", "mod"].map((name) => import.meta.resolve(`../${name}.ts`));
/** These types hold data and not options, so their members are not listed. */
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

/** Every documented export of the entry points, by name. */
export function readDeclarations(): Declarations {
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
export function listChoices(type: DocType | undefined, declarations: Declarations): string[] | undefined {
  if (!type) return undefined;
  if (type.kind === "literal") return type.value.kind === "string" ? [type.value.string] : undefined;
  if (type.kind !== "union") return listChoices(lookUp(type, declarations)?.def.tsType, declarations);
  const parts: (string[] | undefined)[] = type.value.map((part: DocType) => listChoices(part, declarations));
  return parts.includes(undefined) ? undefined : (parts as string[][]).flat();
}

/** The members of an object type, with those that it inherits. */
export function listMembers(type: DocType | undefined, declarations: Declarations): DocMember[] {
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
export function findOptionType(type: DocType | undefined, declarations: Declarations): string | undefined {
  if (type?.repr === "Partial") return findOptionType(type.value.typeParams[0], declarations);
  const hasMembers = type && lookUp(type, declarations) && listMembers(type, declarations).length > 0;
  return hasMembers ? type.repr!.split(".").at(-1) : undefined;
}
