// A folder on the web cannot be listed, so a package there finds its records through a list that it carries.
import { readdirSync } from "node:fs";

export const RECORD_NAMES_FILE = "data/record_names.json";

/** The text of that list, for the records that are in data/results now. */
export function listRecordNames(): string {
  const files = readdirSync(new URL("../data/results", import.meta.url));
  return JSON.stringify(files.filter((name) => name.endsWith(".json")).sort(), null, 2) + "\n";
}
