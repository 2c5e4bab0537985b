import { Check, X } from "lucide-react";
import { Link } from "react-router";
import { useRunScope } from "@/app/run";
import { Badge, Card, Name, Term } from "@/components";
import { formatNumber, plural } from "@/lib";
import type { Result, VersionReport } from "./api";
import { factorText } from "./wording";

/** What the independent checker found in each version. */
export function Checks({ result }: { result: Result }) {
  const { pagePath } = useRunScope();
  return (
    <Card
      title={result.reports.length > 1 ? "Checked in each version" : "Checked"}
      description="By a separate check that does not trust the solver."
    >
      <ul className="plain-list result-checks">
        {result.reports.map((report, index) => (
          <Report key={index} name={result.version_names[index]} report={report} />
        ))}
      </ul>
      <Link className="no-print" to={`${pagePath}/votes`}>
        See the votes against other allocations
      </Link>
    </Card>
  );
}

function Report({ name, report }: { name: string; report: VersionReport }) {
  const { feasible, popular, margin, factor, stable, blocking_pairs, problems } = report;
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
          <Badge tone={popular ? "good" : feasible ? "warn" : "bad"} icon={popular ? Check : X}>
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
