import { CircleQuestionMark } from "lucide-react";
import type { Problem, Upload } from "@/api";
import { Loading, Name, Verdict } from "@/components";
import { plural } from "@/lib";
import { isBusy, PASTED, ROLES, type FileRole } from "./api";

interface Props {
  upload: Upload;
  typed: Partial<Record<FileRole, string>>;
  onLine: (role: FileRole, line: number) => void;
}

/** The reader's messages follow a file name on the command line, and may name a flag. */
export function sentence(message: string): string {
  const text = message.replace(/ \(--[\w-]+\)/g, "");
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
}

/** How the reading went, in a sentence. */
export function Outcome({ upload, typed, onLine }: Props) {
  const { report } = upload;
  if (isBusy(upload) || !report) return <Loading label={upload.message} />;
  if (upload.state === "question") {
    return (
      <Verdict tone="warn" icon={CircleQuestionMark} sentence="One question before this can be read.">
        <p className="muted">
          The file could mean more than one thing, and a wrong guess would change the result.
        </p>
      </Verdict>
    );
  }
  if (!report.summary) {
    return (
      <div role="alert">
        <Verdict tone="bad" sentence="This cannot be read yet.">
          <ul className="import-problems">
            {report.problems.map((problem, index) => (
              <ProblemItem key={index} problem={problem} typed={typed} onLine={onLine} />
            ))}
          </ul>
        </Verdict>
      </div>
    );
  }
  const { agent_count, job_count, seat_count, group_count, has_rankings } = report.summary;
  const size = `${plural(agent_count, "person")} and ${plural(job_count, "place")}, with ${plural(seat_count, "seat")}`;
  const repairs = report.repairs.reduce((total, { count }) => total + count, 0);
  return (
    <div role="status">
      <Verdict
        sentence={
          report.slots?.length
            ? `Read ${report.slots.length} time slots. The first has ${size}.`
            : `Read ${size}.`
        }
      >
        {report.first_list && (
          <p className="import-list">
            The first list is <Name>{report.first_list}</Name>
          </p>
        )}
        <p className="muted">
          Understood as {report.description}.
          {group_count > 0 && ` ${plural(group_count, "group")} of places, each with a limit.`}
          {has_rankings && " The places rank people too."}{" "}
          {repairs ? `${plural(repairs, "point")} to look over below.` : "Nothing needed repair."}
        </p>
      </Verdict>
    </div>
  );
}

function ProblemItem({ problem, typed, onLine }: { problem: Problem } & Omit<Props, "upload">) {
  const { place, line } = problem;
  const role = ROLES.find((one) => PASTED[one] === place);
  const source = role && line ? typed[role]?.split("\n", line)[line - 1] : undefined;
  const where = [role === "preferences" ? "" : place, line && `Line ${line}`].filter(Boolean).join(" · ");
  return (
    <li>
      {role && line && source !== undefined ? (
        <button type="button" className="link-button" onClick={() => onLine(role, line)}>
          {where}
        </button>
      ) : (
        <strong>{where}</strong>
      )}
      {where && ": "}
      {sentence(problem.message)}
      {source && <code>{source.slice(0, 200)}</code>}
    </li>
  );
}
