import { scaleLinear } from "d3-scale";
import type { ResultLottery } from "@/api";
import { formatNumber, plural } from "@/lib";
import { Label, textWidth } from "../pictures/drawing";
import { BANDS } from "./chances";

const LEFT = 42;
const PLOT = 200;
const KEY_ROW = 22;

/** Each band that anyone may draw, laid out in rows of `width`. */
function layKey({ columns }: ResultLottery, width: number) {
  let [x, row] = [0, 0];
  return BANDS.filter((_, band) => columns.some(({ shares }) => shares[band] > 0)).map((band) => {
    const room = textWidth(band.label) + 32;
    if (x > 0 && x + room > width) [x, row] = [0, row + 1];
    x += room;
    return { ...band, x: x - room, y: (row + 0.5) * KEY_ROW };
  });
}

/** Everyone side by side, from the best chances to the worst, each as a column that adds up to certainty. */
export function ChancesPicture({
  lottery,
  people,
  width,
}: {
  lottery: ResultLottery;
  people: number;
  width: number;
}) {
  const key = layKey(lottery, width - LEFT);
  const top = (key.at(-1)?.y ?? 0) + KEY_ROW;
  const x = scaleLinear([0, people], [LEFT, width]);
  const y = scaleLinear([0, 1], [top + PLOT, top]);
  const gap = lottery.columns.length * 8 < width ? 1 : 0;
  const height = top + PLOT + 26;
  let before = 0;
  const cells = lottery.columns.flatMap(({ people, shares }) => {
    const [left, right] = [x(before), x((before += people))];
    let below = 0;
    return shares.map((share, band) => ({
      band,
      x: left,
      width: right - left - gap,
      y: y((below += share)),
      height: share * PLOT,
    }));
  });
  return (
    <svg
      role="img"
      aria-label={`The chances of ${plural(people, "person")}, by rank. The table below lists them.`}
      viewBox={`0 0 ${width} ${height}`}
      width={width}
      height={height}
    >
      {key.map(({ label, fill, x, y }) => (
        <g key={label} transform={`translate(${LEFT + x} ${y})`}>
          <rect y={-6} width={12} height={12} rx={3} fill={fill} />
          <Label x={17}>{label}</Label>
        </g>
      ))}
      <g shapeRendering="crispEdges">
        {cells.map(
          ({ band, ...box }, index) =>
            box.height > 0 && <rect key={index} {...box} fill={BANDS[band].fill} />,
        )}
      </g>
      {[0, 0.5, 1].map((share) => (
        <Label
          key={share}
          x={LEFT - 6}
          y={y(share)}
          textAnchor="end"
          fontSize={11}
          muted
        >{`${share * 100}%`}</Label>
      ))}
      <Label x={LEFT} y={height - 10} fontSize={11} muted>
        Best chances
      </Label>
      {width > 420 && (
        <Label
          x={(LEFT + width) / 2}
          y={height - 10}
          textAnchor="middle"
          fontSize={11}
          muted
        >{`${formatNumber(people)} side by side`}</Label>
      )}
      <Label x={width - 1} y={height - 10} textAnchor="end" fontSize={11} muted>
        Worst chances
      </Label>
    </svg>
  );
}
