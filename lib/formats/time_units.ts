// Units of time as the CF conventions write them: "hours", or "days since 2020-01-01 12:00".
import { InputError } from "../support/errors.ts";
import type { Notify } from "./format_options.ts";
import { mapValues } from "./array_views.ts";
import { printable, type StoredArray } from "./stored_array.ts";

/** How each unit is spelled, and how many of it make a second. Months and years have no fixed length. */
const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(nanosec(ond)?s?|ns)$/, 1e9],
  [/^(microsec(ond)?s?|[uµμ]s)$/, 1e6],
  [/^(millisec(ond)?s?|msecs?|ms)$/, 1e3],
  [/^(sec(ond)?s?|s)$/, 1],
  [/^min(ute)?s?$/, 1 / 60],
  [/^(hours?|hrs?|h)$/, 1 / 3600],
  [/^(days?|d)$/, 1 / 86400],
  [/^(months?|(common_)?years?|yr)$/, NaN],
];
const DATE = /^(\d+)-(\d+)-(\d+)(?:[ t]+(\d+)(?::(\d+)(?::([\d.]+))?)?)?\s*(?:z|utc|\+00:?00)?$/;

interface TimeUnit {
  readonly name: string;
  readonly perSecond: number;
  /** The date from which it counts. */
  readonly since?: string;
}

/** The unit of an array, if it is one of time. */
export function readTimeUnit({ attributes }: StoredArray): TimeUnit | undefined {
  const [name, since] = (attributes?.units ?? "").toLowerCase().split(/\s+since\s+/);
  const perSecond = UNITS.find(([spelling]) => spelling.test(name))?.[1] ?? (since ? NaN : undefined);
  return perSecond === undefined ? undefined : { name, perSecond, since };
}

/**
 * The times in the unit that an equation is taken to be in, which is said unless it is plainly seconds. xarray
 * stores dates and durations as whole numbers, in whatever fraction of a second that takes, so those become seconds.
 */
export function convertTimes(times: StoredArray, notify: Notify): StoredArray {
  const unit = readTimeUnit(times);
  if (!unit || (unit.perSecond === 1 && !unit.since)) return times;
  const stated = `${printable(times.name)} is in ${printable(unit.name)}`;
  if (unit.perSecond > 1 && (unit.since || unit.name.endsWith("seconds"))) {
    notify(`${stated}, which were converted to seconds. --dt overrides this.`);
    return { ...mapValues(times, (time) => time / unit.perSecond), type: "f8" };
  }
  notify(`${stated}, and so are dt and the time in an equation. --dt overrides this.`);
  return times;
}

/** The whole and the remaining seconds from 1970 to a date. They are apart so that no digit is lost. */
function parseDate(date = ""): [number, number] {
  const [year, month, day, hour, minute, second] =
    DATE.exec(date)?.slice(1).map((part) => Number(part ?? 0)) ??
      [];
  return [new Date(0).setUTCFullYear(year, month - 1, day) / 1000 + 3600 * hour + 60 * minute, second];
}

/** Times in seconds from the date that `first` counts from. xarray counts each file's from its own first date. */
export function countFromSameDate(times: StoredArray, first: StoredArray): StoredArray {
  const [unit, firstUnit] = [times, first].map(readTimeUnit);
  const [date, firstDate] = [unit?.since, firstUnit?.since].map(parseDate);
  const shift = unit?.since === firstUnit?.since ? 0 : date[0] - firstDate[0] + (date[1] - firstDate[1]);
  const isGregorian = /^(standard|(proleptic_)?gregorian)$/i.test(times.attributes?.calendar ?? "standard");
  if (!unit || Number.isNaN(shift + unit.perSecond) || (shift && !isGregorian)) {
    const [own, other] = [times, first].map(({ attributes }) => printable(attributes?.units ?? "no unit"));
    throw new InputError(
      `Its time is in "${own}", which cannot be converted to the first file's "${other}". Save all in one unit.`,
    );
  }
  return {
    ...mapValues(times, (time) => time / unit.perSecond + shift),
    type: "f8",
    attributes: {
      ...times.attributes,
      units: `seconds${firstUnit?.since ? ` since ${firstUnit.since}` : ""}`,
    },
  };
}
