import { Check } from "lucide-react";
import { Link } from "react-router";
import type { Goal, Result, ResultReport } from "@/api";
import { useRunScope } from "@/app/run";
import { Badge, Card, Name, Term } from "@/components";
import { formatNumber, plural } from "@/lib";
import { factorText } from "./wording";

/** What the independent checker found in each version. */
export function Checks({ result }: { result: Result }) {
  const { pagePath } = useRunScope();
  return (
    <Card
      title={result.reports.length > 1 ? "Checked in each version" : "Checked"}
      description="Independently of the solver."
    >
      <ul className="plain-list result-checks">
        {result.reports.map((report, index) => (
          <Report key={index} name={result.version_names[index]} report={report} aim={result.goal} />
        ))}
      </ul>
      <Link className="no-print" to={`${pagePath}/votes`}>
        See the votes against other allocations
      </Link>
    </Card>
  );
}

function Report({ name, report, aim }: { name: string; report: ResultReport; aim: Goal }) {
  const { feasible, popular, margin, factor, stable, blocking_pairs, problems } = report;
  const beaten = aim === "popular" ? "warn" : "neutral";
  return (
    <li>
      <div className="row between">
        <strong className="result-version">
          <Name>{name}</Name>
        </strong>
        <span className="result-badges">
          {stable && (
            <Badge tone="good" icon={Check}>
              Stable
            </Badge>
          )}
          <Badge tone={popular ? "good" : feasible ? beaten : "bad"} icon={popular ? Check : undefined}>
            {popular ? "Popular" : feasible ? `Beaten by ${formatNumber(margin ?? 0)}` : "Not feasible"}
          </Badge>
        </span>
      </div>
      <div className="muted small">
        {feasible ? (
          <>
            <Term name="margin">Margin</Term> {formatNumber(margin ?? 0)} · <Term name="factor" />{" "}
            {factorText(factor)}
            {blocking_pairs !== null && (
              <>
                {" · "}
                <Term name="blocking pair">{plural(blocking_pairs, "blocking pair")}</Term>
              </>
            )}
          </>
        ) : (
          problems.join(" ")
        )}
      </div>
    </li>
  );
}
