/** What the result's pictures share: labels that fit, and the lines between two columns. */
import { linkHorizontal } from "d3-shape";
import type { SVGProps } from "react";

export const FONT_SIZE = 12.5;

const ruler = document.createElement("canvas").getContext("2d");
const link = linkHorizontal();

export function textWidth(text: string): number {
  if (!ruler) return text.length * FONT_SIZE * 0.6;
  if (!ruler.font.startsWith(`${FONT_SIZE}px`)) {
    ruler.font = `${FONT_SIZE}px ${getComputedStyle(document.body).fontFamily}`;
  }
  return ruler.measureText(text).width;
}

/** The room that a column of labels needs, up to `most`. */
export function columnWidth(labels: string[], most: number): number {
  return Math.ceil(Math.min(most, Math.max(0, ...labels.map(textWidth)) + 2));
}

/** Keep a number at the end, since names in one file often differ only in that. */
function fit(text: string, room: number): string {
  if (textWidth(text) <= room) return text;
  const letters = [...text];
  const digits = /\d{0,6}$/.exec(text)?.[0].length ?? 0;
  const shortened = (keep: number) => {
    const tail = Math.min(digits, Math.floor(keep / 2));
    return `${letters.slice(0, keep - tail).join("")}…${letters.slice(letters.length - tail).join("")}`;
  };
  let keep = Math.min(letters.length - 1, 80);
  while (keep > 1 && textWidth(shortened(keep)) > room) keep -= 1;
  return shortened(keep);
}

/** Control characters would make the downloaded file invalid XML. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, " ");
}

type LabelProps = {
  children: string;
  room?: number;
  muted?: boolean;
  hint?: string;
} & SVGProps<SVGTextElement>;

export function Label({ children, room = Infinity, muted, hint, ...rest }: LabelProps) {
  const text = printable(children);
  const shown = fit(text, room);
  return (
    <text
      fontSize={FONT_SIZE}
      dominantBaseline="central"
      fill={muted ? "var(--muted)" : "var(--ink)"}
      {...rest}
    >
      {(hint || shown !== text) && <title>{printable(hint ?? text)}</title>}
      {shown}
    </text>
  );
}

export function Heading(props: LabelProps) {
  return <Label muted fontSize={11.5} fontWeight={600} y={10} {...props} />;
}

export function curve(x0: number, y0: number, x1: number, y1: number): string {
  return link({ source: [x0, y0], target: [x1, y1] }) ?? "";
}

/** A band of constant thickness, from the tops given. */
export function ribbon(x0: number, y0: number, x1: number, y1: number, thickness: number): string {
  const back = curve(x1, y1 + thickness, x0, y0 + thickness).replace("M", "L");
  return `${curve(x0, y0, x1, y1)}${back}Z`;
}
