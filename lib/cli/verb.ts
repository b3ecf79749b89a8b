import type { WorkOptions } from "../support/progress.ts";

/** What each type of flag is parsed to. */
interface FlagTypes {
  /** Any text. */
  text: string;
  /** Text, from a flag that may be given several times. */
  list: string[];
  /** A finite number; fractions such as 1/3 and multiples of pi such as 2pi work too. */
  number: number;
  /** A whole number of at least `least`. */
  integer: number;
  /** True when given; takes no value. */
  switch: boolean;
  /** An absolute path, resolved against the user's folder. */
  path: string;
  /** A path that must exist. */
  input: string;
  /** Paths that must exist. It takes all the words up to the next option, and may be given several times. */
  inputs: string[];
  /** A path that must be writable, and must not exist unless --force is given. It adds --force to the verb. */
  output: string;
}

/** One option of a verb. Its key `startTime` is typed as `--start-time`. */
export interface Flag {
  readonly type: keyof FlagTypes;
  /** One line for --help. */
  readonly help: string;
  /** What --help calls the value, such as "N". */
  readonly value?: string;
  readonly required?: boolean;
  readonly default?: string | number;
  /** For text: the values allowed. */
  readonly choices?: readonly string[];
  /** For integers: the smallest value allowed, 0 unless given. */
  readonly least?: number;
  /** Given without a name, in the order of declaration. */
  readonly positional?: boolean;
  /** The heading that --help lists it under. */
  readonly section?: string;
}

export type Flags = Readonly<Record<string, Flag>>;

type ValueOf<F extends Flag> = F extends { choices: readonly (infer Choice)[] } ? Choice
  : FlagTypes[F["type"]];

/** The parsed values of some flags. */
export type Values<F extends Flags> = {
  -readonly [Key in keyof F]: F[Key] extends
    { required: true } | { default: unknown } | { type: "switch" | "list" | "inputs" } ? ValueOf<F[Key]>
    : ValueOf<F[Key]> | undefined;
};

/** What a verb runs in. */
export interface Context {
  /** Progress and notices on standard error, and the signal to stop. Spread it into any long call. */
  readonly work: Required<WorkOptions>;
  /** Runs work that never yields and writes nothing. A signal then ends the process, as no listener could run. */
  blocking<T>(work: () => T): T;
  /** Whether --force was given. */
  readonly force: boolean;
  /** Whether --json was given. */
  readonly json: boolean;
  /** Seconds since the verb started. */
  seconds(): number;
}

/** What a verb has to say. Exactly one of the two is printed, on standard output. */
export interface Outcome {
  readonly json: unknown;
  readonly text: string;
}

/** A subcommand: the default export of a file in verbs/. Its one-line summary is in verb_list.ts. */
export interface Verb<F extends Flags = Flags> {
  /** More for --help than the summary says. */
  readonly description?: string;
  /** Command lines for --help, without the leading "lpsda". */
  readonly examples?: readonly string[];
  readonly flags: F;
  run(values: Values<F>, context: Context): Outcome | Promise<Outcome>;
}

/** Infers the types of a verb's values from its flags. */
export function defineVerb<const F extends Flags>(verb: Verb<F>): Verb<F> {
  return verb;
}

/** The flags that every verb has. */
export function commonFlags(flags: Flags): Flags {
  const writes = Object.values(flags).some((flag) => flag.type === "output");
  return {
    ...(writes && { force: { type: "switch", help: "replace the output if it exists" } }),
    json: { type: "switch", help: "print one JSON value" },
    help: { type: "switch", help: "show this help" },
  };
}

/** How the flag with this key is typed. */
export function spellFlag(key: string, flag?: Flag): string {
  if (flag?.positional) return flag.value ?? key.toUpperCase();
  return "--" + key.replace(/[A-Z]/g, (letter) => "-" + letter.toLowerCase());
}

/** The entries that were given, so that spreading them overrides no default. */
export function given<T extends object>(values: T): { [Key in keyof T]?: Exclude<T[Key], undefined> } {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as never;
}
