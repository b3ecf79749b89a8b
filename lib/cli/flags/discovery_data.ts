// Opening files for --equation auto. Usually the equation says which parameters to read and what the fields are called.
// Here it is not known yet, so both are worked out from the data.
import { changeWindows } from "../../datasets/dataset.ts";
import { type FileDataset, openDataset } from "../../datasets/open.ts";
import type { ReadOptions } from "../../datasets/read_options.ts";
import { takeSample } from "../../datasets/sample.ts";
import { discover } from "../../discovery/discover.ts";
import {
  chooseNewNames,
  inEquationOrder,
  renameComponents,
  sortAsInEquation,
} from "../../discovery/names.ts";
import { describeRenaming } from "../../discovery/notes.ts";
import { equationFor } from "../../equations/equation_for.ts";

/** Which of a file's parameters its equation has. Any other, such as a seed, would only mislead a model. */
async function findNeededParameters(
  paths: readonly string[],
  options: ReadOptions,
  given: readonly string[],
): Promise<string[]> {
  using dataset = withEquationNames(await openDataset(paths, { ...options, given, onNotice: undefined }));
  const { equation } = discover(takeSample(dataset).trajectories);
  return equation ? equationFor(equation, dataset.header(0)).system.given?.map(({ name }) => name) ?? [] : [];
}

/** A dataset whose components have the names and the order that an equation of them would have. */
function withEquationNames(dataset: FileDataset, onNotice?: ReadOptions["onNotice"]): FileDataset {
  const { components } = dataset.header(0);
  const names = chooseNewNames(components);
  const rename = (name: string): string => names.get(name) ?? name;
  const sorted = sortAsInEquation(components.map(rename));
  if (sorted.join() === components.join()) return dataset;
  describeRenaming(names).forEach((notice) => onNotice?.(notice));
  const { channels, template } = dataset.source;
  const arrays = template?.arrays.map((array) => ({
    ...array,
    entries: array.entries.map((entry) => entry.map(rename)),
  }));
  return {
    ...changeWindows(dataset, {
      header: (header) => ({ ...renameComponents(header, names), components: sorted }),
      window: (window) => inEquationOrder(renameComponents(window, names)),
    }),
    close: dataset.close,
    [Symbol.dispose]: dataset.close,
    source: {
      ...dataset.source,
      channels: channels.map((channel) => ({ ...channel, name: rename(channel.name) })),
      template: template && { ...template, arrays: arrays! },
    },
  };
}

/** Opens files with the parameters that their equation needs, and with components that suit that equation. */
export async function openForDiscovery(paths: readonly string[], options: ReadOptions): Promise<FileDataset> {
  // Notices are held back until it is clear that the files need not be opened again, which would repeat them.
  const notices: string[] = [];
  let notify = (notice: string): void => void notices.push(notice);
  let dataset = await openDataset(paths, { ...options, onNotice: (notice) => notify(notice) });
  try {
    const { unreadParameters } = dataset.source;
    const mayNeedParameters = unreadParameters.length > 0 && !options.given && !options.expected?.components;
    const given = mayNeedParameters ? await findNeededParameters(paths, options, unreadParameters) : [];
    if (given.length > 0) {
      dataset.close();
      dataset = await openDataset(paths, { ...options, given });
    } else {
      notify = (notice) => options.onNotice?.(notice);
      notices.forEach(notify);
    }
    return withEquationNames(dataset, options.onNotice);
  } catch (error) {
    dataset.close();
    throw error;
  }
}
