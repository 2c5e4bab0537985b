import { linkHorizontal } from "d3-shape";
import { plural, truncate } from "@/lib";
import type { Agent, Job, Picture } from "./types";

const ROW = 20;
const HEADING = 34;
const CLASSES = ["even", "unreachable", "odd"];
const curve = linkHorizontal();

interface Band<T> {
  title: string;
  items: T[];
}

/** Each item's height and each band's extent. The rows are spread over `height`, if one is given. */
function lay<T extends { name: string }>(bands: Band<T>[], height = 0) {
  const shown = bands.filter(({ items }) => items.length > 0);
  const rows = shown.reduce((sum, { items }) => sum + items.length, 0);
  const row = Math.min(2.5 * ROW, Math.max(ROW, (height - shown.length * (HEADING + 12)) / rows));
  const at = new Map<string, number>();
  let y = 0;
  const boxes = shown.map(({ title, items }) => {
    const top = y;
    items.forEach(({ name }, index) => at.set(name, top + HEADING - 4 + (index + 0.5) * row));
    y += HEADING + items.length * row + 12;
    return { title, top, height: y - top - 8 };
  });
  return { at, boxes, height: y };
}

function options(agent: Agent): string[] {
  return agent.admitted ?? agent.f_jobs;
}

function arrange({ agents, jobs }: Picture) {
  const keys = jobs.some(({ level }) => level !== null) ? [0, 1, 2] : [...CLASSES].reverse();
  const jobBands = keys.map((key) => ({
    title: typeof key === "number" ? `Level ${key} jobs` : `${key} jobs`,
    items: jobs.filter((job) => job.level === key || (job.level === null && job.dm_class === key)),
  }));
  // Sorting each side by its neighbours' mean position untangles most of the lines.
  const mean = (at: Map<string, number>, names: string[]) =>
    names.reduce((sum, name) => sum + (at.get(name) ?? 0), 0) / (names.length || 1);
  const agentBands = CLASSES.map((name) => ({
    title: `${name} agents`,
    items: agents.filter(({ dm_class }) => dm_class === name),
  }));
  const choosers = (job: Job) =>
    agents.filter((agent) => options(agent).includes(job.name)).map(({ name }) => name);
  for (let pass = 0; pass < 3; pass++) {
    const right = lay(jobBands).at;
    for (const { items } of agentBands) items.sort((a, b) => mean(right, a.f_jobs) - mean(right, b.f_jobs));
    const left = lay(agentBands).at;
    const position = new Map(jobs.map((job) => [job, mean(left, choosers(job))]));
    for (const { items } of jobBands) items.sort((a, b) => (position.get(a) ?? 0) - (position.get(b) ?? 0));
  }
  const height = Math.max(lay(agentBands).height, lay(jobBands).height);
  return { left: lay(agentBands, height), right: lay(jobBands, height), height };
}

/** Agents by class and jobs by level, with the pairs that a popular matching may use. */
export function LevelsPicture({ picture, width }: { picture: Picture; width: number }) {
  const { left, right, height } = arrange(picture);
  const side = Math.min(230, Math.round(width * 0.36));
  const letters = Math.floor((side - 34) / 6.8);
  const [x1, x2] = [side - 14, width - side + 14];
  const pairs = picture.agents.flatMap((agent) =>
    options(agent)
      .filter((job) => right.at.has(job))
      .map((job) => ({ agent, job, held: agent.holds === job })),
  );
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
      {[left, right].map(({ boxes }, index) =>
        boxes.map(({ title, top, height: tall }) => (
          <g key={title} transform={`translate(${index * (width - side)} ${top})`}>
            <rect width={side} height={tall} rx={8} fill="var(--sunken)" />
            <text x={10} y={15} fontSize={11} fontWeight={700} fill="var(--muted)">
              {title[0].toUpperCase() + title.slice(1)}
            </text>
          </g>
        )),
      )}
      {pairs
        .sort((a, b) => Number(a.held) - Number(b.held))
        .map(({ agent, job, held }, index) => (
          <path
            key={index}
            d={
              curve({ source: [x1, left.at.get(agent.name) ?? 0], target: [x2, right.at.get(job) ?? 0] }) ??
              ""
            }
            fill="none"
            stroke={held ? "var(--accent)" : "var(--line-strong)"}
            strokeWidth={held ? 2.25 : 1}
            strokeOpacity={held ? 1 : 0.6}
            strokeDasharray={agent.f_jobs.includes(job) ? undefined : "5 4"}
          >
            <title>{`${agent.name} – ${job}`}</title>
          </path>
        ))}
      {picture.agents.map(({ name, holds }) => (
        <g key={name} transform={`translate(${x1} ${left.at.get(name)})`}>
          <title>{name}</title>
          <circle
            r={5}
            fill={holds === null ? "var(--surface)" : "var(--accent)"}
            stroke="var(--accent)"
            strokeWidth={1.5}
          />
          <text x={-11} textAnchor="end" fill="var(--ink)">
            {truncate(name, letters)}
          </text>
        </g>
      ))}
      {picture.jobs.map(({ name, must_be_full }) => (
        <g key={name} transform={`translate(${x2} ${right.at.get(name)})`}>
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
          <text x={11} fill="var(--ink)">
            {truncate(name, letters)}
          </text>
        </g>
      ))}
    </svg>
  );
}
