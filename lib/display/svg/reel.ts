// Playing without scripts: every frame is in the file, all but the last hidden, and CSS shows them in turn.
// So a viewer that drops or ignores the style sheet shows a still.
import type { Trajectory } from "../../grids/trajectory.ts";
import type { Film } from "../film.ts";
import { fractionAlong } from "./axes.ts";
import { type Box, heading, PADDING, text } from "./page.ts";
import type { Scale } from "./plot.ts";

/** Milliseconds a frame. */
function millisecondsPerFrame({ duration, moments }: Film): number {
  return Math.max(1, Math.round(1000 * duration / moments.length));
}

/** Figures inlined in one page share their style sheets, so equal names must mean equal rules. */
function reelClassName(film: Film): string {
  return `lpsda-reel-${film.moments.length}-${millisecondsPerFrame(film)}`;
}

function reelStyleSheet(film: Film): string {
  const name = reelClassName(film);
  const count = film.moments.length;
  // Rounded up, so that no gap opens between two frames.
  const share = Math.ceil(1e6 / count) / 1e4;
  return `<style>@keyframes ${name}{0%{visibility:visible}${share}%,to{visibility:hidden}}` +
    "@media screen and (prefers-reduced-motion:no-preference){" +
    `.${name}>g{animation:${name} ${count * millisecondsPerFrame(film)}ms step-end infinite}}</style>`;
}

/** One drawing for each moment, shown in turn. */
export function reel(film: Film, draw: (moment: Film["moments"][number]) => string): string {
  const count = film.moments.length;
  const frames = film.moments.map((moment, index) => {
    const hidden = index < count - 1 ? ' visibility="hidden"' : "";
    const delay = (index - count) * millisecondsPerFrame(film);
    return `<g${hidden} style="animation-delay:${delay}ms">${draw(moment)}</g>`;
  });
  return `<g class="${reelClassName(film)}">${frames.join("\n")}</g>`;
}

/** A figure's title. Under that of a film runs its clock. */
export function drawHeading(title: string, width: number, film?: Film): ReturnType<typeof heading> {
  if (!film) return heading(title, width);
  const { svg, bottom } = heading(film.title, width);
  const clock = reel(film, ({ caption }) => text(PADDING, bottom + 8, caption, { size: 13 }));
  return { svg: reelStyleSheet(film) + svg + clock, bottom: bottom + 18 };
}

/** A frame on a line, in whole tenths of a pixel from point to point: a film holds many, so each must be short. */
export function curve(box: Box, { values }: Trajectory, y: Scale, color: string): string {
  // Of the points in one pixel's width, only the extremes can be seen.
  const stride = Math.ceil(values.length / box.width);
  const stands = (i: number): boolean => {
    const peers = values.subarray(i - i % stride, i - i % stride + stride);
    return stride <= 2 || peers.indexOf(Math.min(...peers)) === i % stride ||
      peers.indexOf(Math.max(...peers)) === i % stride || !Number.isFinite(values[i]);
  };
  let path = "";
  let pen: number[] | undefined;
  for (let i = 0; i < values.length; i++) {
    if (!stands(i)) continue;
    if (!Number.isFinite(values[i])) {
      pen = undefined;
      continue;
    }
    const share = y.log && values[i] <= 0 ? -1 : Math.min(2, Math.max(-1, fractionAlong(values[i], y) || 0));
    const left = box.left + box.width * i / Math.max(1, values.length - 1);
    const point = [left, box.top + box.height * (1 - share)].map((pixels) => Math.round(10 * pixels));
    path += pen ? ` ${point[0] - pen[0]} ${point[1] - pen[1]}` : `M${point.join(" ")}l0 0`;
    pen = point;
  }
  return `<path transform="scale(.1)" fill="none" stroke="${color}" stroke-width="18" stroke-linejoin="round" ` +
    `d="${path.replaceAll(" -", "-")}"/>`;
}
