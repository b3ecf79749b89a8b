// Where the panels of a figure of heat maps go, and which of them carry ticks and colour bars.
import type { HeatMapsOptions } from "../figure_options.ts";
import { choosePictureAxes, pictureAspect, type PictureAxis } from "../raster.ts";
import { arrangePanels, type ColorScale } from "../scales.ts";
import { axisWidth, chooseTicks, type Tick } from "./axes.ts";
import { PADDING } from "./page.ts";

export const BAR = { gap: 8, width: 10 };
export const GAP = 14;
const TALLEST_FIELD = 340;

export interface Cell {
  column: number;
  width: number;
  height: number;
  /** Absent where the panel below has the same axis. */
  bottom?: PictureAxis;
  side: { ticks: Tick[]; label?: string };
  /** Absent where a panel further right has the bar. */
  barTicks?: Tick[];
}

export interface HeatLayout {
  cells: Cell[];
  columns: number;
  /** For each column, the room left of its panels, their width, and the room right of them. */
  rooms: { left: number; middle: number; right: number }[];
  width: number;
}

function sameAxis(a: PictureAxis, b: PictureAxis): boolean {
  return a.label === b.label && a.range.join() === b.range.join();
}

export function layOut(options: HeatMapsOptions, scales: ColorScale[]): HeatLayout {
  const { columns } = arrangePanels(options.panels.length, options.columns);
  const timeUpward = options.timeAxis !== "horizontal";
  const target = columns === 1 && timeUpward ? 560 : Math.max(860, 200 * columns);
  const lineHeight = timeUpward ? [280, 220, 190][columns - 1] ?? 160 : 140;
  const axes = options.panels.map(({ trajectory }) => choosePictureAxes(trajectory, timeUpward));
  const aspects = options.panels.map(({ trajectory }) => pictureAspect(trajectory));
  const fitPicture = (index: number, room: number): { width: number; height: number } => {
    const aspect = aspects[index];
    if (!aspect) return { width: room, height: lineHeight };
    const width = Math.min(room, TALLEST_FIELD / aspect);
    return { width, height: width * aspect };
  };

  const marks = options.panels.map((_, index) => {
    const column = index % columns;
    const { x, y } = axes[index];
    const { range, colors } = scales[index];
    // The ticks decide the margins, and so the true height: here an estimate must do.
    const { height } = fitPicture(index, target / columns - 40);
    const repeats = (other: number, axis: "x" | "y"): boolean =>
      !!aspects[index] && aspects[index] === aspects[other] && sameAxis(axes[index][axis], axes[other][axis]);
    const hasBar = column === columns - 1 || scales[index + 1] !== scales[index];
    const continues = column > 0 && scales[index - 1] === scales[index] && repeats(index - 1, "y");
    const newLabel = column === 0 || axes[index - 1].y.label !== y.label;
    return {
      column,
      bottom: repeats(index + columns, "x") ? undefined : x,
      side: {
        ticks: continues ? [] : chooseTicks(y, height, 34),
        label: newLabel ? y.label : undefined,
      },
      barTicks: hasBar ? chooseTicks({ range, log: colors === "log" }, height, 28) : undefined,
    };
  });

  const widest = (column: number, room: (index: number) => number): number =>
    Math.ceil(Math.max(...marks.map((mark, index) => mark.column === column ? room(index) : 0)));
  const measureLeftMargin = (index: number): number => {
    const { ticks, label } = marks[index].side;
    return ticks.length ? axisWidth(ticks, label) : 0;
  };
  const measureRightMargin = (index: number): number => {
    const { barTicks } = marks[index];
    return barTicks ? BAR.gap + BAR.width + axisWidth(barTicks, scales[index].label) : 0;
  };
  const sides = Array.from(
    { length: columns },
    (_, i) => ({ left: widest(i, measureLeftMargin), right: widest(i, measureRightMargin) }),
  );
  const margins = sides.reduce(
    (sum, { left, right }) => sum + left + right,
    2 * PADDING + GAP * (columns - 1),
  );
  const room = Math.max(80, Math.floor((target - margins) / columns));
  const cells = marks.map((mark, index) => ({ ...mark, ...fitPicture(index, room) }));
  const rooms = sides.map((side, i) => ({
    ...side,
    middle: Math.max(80, widest(i, (index) => cells[index].width)),
  }));
  return { cells, columns, rooms, width: rooms.reduce((sum, { middle }) => sum + middle, margins) };
}
