import { linkHorizontal } from "d3-shape";
import type { TheoryPicture } from "@/api";
import { plural, truncate } from "@/lib";
import { arrange, options } from "./columns";

const curve = linkHorizontal();

/** Agents by class in the middle, and on either side the jobs that a popular matching may give them. */
export function LevelsPicture({ picture, width }: { picture: TheoryPicture; width: number }) {
  const { columns, height } = arrange(picture);
  const [left, middle, right] = columns;
  const band = Math.min(190, Math.round(width * 0.28));
  const inset = width < 500 ? 0 : 14;
  const letters = Math.floor((band - inset - 14) / 6.2);
  const starts = [0, (width - band) / (right.boxes.length ? 2 : 1), width - band];
  const pairs = picture.agents.flatMap((agent) =>
    options(agent)
      .filter((job) => left.at.has(job) || right.at.has(job))
      .map((job) => ({ agent, job, held: agent.holds === job })),
  );
  function line(agent: string, job: string) {
    const y = middle.at.get(agent) ?? 0;
    const [from, to] = left.at.has(job) ? [starts[1], band - inset] : [starts[1] + band, starts[2] + inset];
    return curve({ source: [from, y], target: [to, left.at.get(job) ?? right.at.get(job) ?? 0] }) ?? "";
  }
  return (
    <svg
      role="img"
      aria-label={`${plural(picture.agents.length, "agent")} and ${plural(picture.jobs.length, "job")}, joined by ${plural(pairs.length, "pair")}. The tables below list them.`}
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      fontSize={12}
      dominantBaseline="central"
    >
      {columns.map(({ boxes }, index) =>
        boxes.map(({ title, top, height: tall }) => (
          <g key={title} transform={`translate(${starts[index]} ${top})`}>
            <rect width={band} height={tall} rx={8} fill="var(--sunken)" />
            <text x={band / 2} y={15} textAnchor="middle" fontSize={11} fontWeight={700} fill="var(--muted)">
              {inset ? `${title} ${index === 1 ? "agents" : "jobs"}` : title}
            </text>
          </g>
        )),
      )}
      {pairs
        .sort((a, b) => Number(a.held) - Number(b.held))
        .map(({ agent, job, held }, index) => (
          <path
            key={index}
            d={line(agent.name, job)}
            fill="none"
            stroke={held ? "var(--accent)" : "var(--line-strong)"}
            strokeWidth={held ? 2.25 : 1}
            strokeDasharray={agent.f_jobs.includes(job) ? undefined : "5 3"}
          >
            <title>{`${agent.name} – ${job}`}</title>
          </path>
        ))}
      {picture.agents.map(({ name }) => (
        <g key={name} transform={`translate(${starts[1]} ${middle.at.get(name)})`}>
          <title>{name}</title>
          <rect y={-9} width={band} height={18} rx={9} fill="var(--surface)" stroke="var(--line-strong)" />
          <text x={band / 2} textAnchor="middle" fill="var(--ink)">
            {truncate(name, letters)}
          </text>
        </g>
      ))}
      {picture.jobs.map(({ name, must_be_full }) => {
        const onLeft = left.at.has(name);
        return (
          <g
            key={name}
            transform={`translate(${onLeft ? band - inset : starts[2] + inset} ${(onLeft ? left : right).at.get(name)})`}
          >
            <title>{name}</title>
            <rect
              x={-5}
              y={-5}
              width={10}
              height={10}
              rx={2}
              fill={must_be_full ? "var(--ink)" : "var(--surface)"}
              stroke="var(--ink)"
              strokeWidth={1.5}
            />
            <text x={onLeft ? -10 : 10} textAnchor={onLeft ? "end" : "start"} fill="var(--ink)">
              {truncate(name, letters)}
            </text>
          </g>
        );
      })}
    </svg>
  );
}
