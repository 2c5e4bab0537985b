import type { ReactNode } from "react";
import type { Pin, Result } from "@/api";
import { Card, Name, Term } from "@/components";
import { formatDate, formatNumber, MODEL_LABELS } from "@/lib";

/** How the result was made, and which of its claims are proved. */
export function Method({ result }: { result: Result }) {
  return (
    <Card title="How it was made">
      <dl className="result-facts">
        <Fact label="Model">{MODEL_LABELS[result.model]}</Fact>
        <Fact label="Method">{result.method.text}</Fact>
        {result.fallback_method && <Fact label="Fallback">{result.fallback_method.text}</Fact>}
        {result.claims.map(({ label, text }) => (
          <Fact key={label} label={label}>
            {text}
          </Fact>
        ))}
        {(result.certified || result.lottery) && (
          <Fact label={<Term name="certificate">Certificate</Term>}>
            Checked, and included in the JSON download.
          </Fact>
        )}
        {result.pin_count > 0 && (
          <Fact label={<Term name="pin">Pins</Term>}>
            <Rules pairs={result.pins} count={result.pin_count} verb="gets" />
          </Fact>
        )}
        {result.ban_count > 0 && (
          <Fact label={<Term name="ban">Bans</Term>}>
            <Rules pairs={result.bans} count={result.ban_count} verb="does not get" />
          </Fact>
        )}
        {!result.lottery && (
          <Fact label={<Term name="seed">Seed</Term>}>{result.seed ?? "Hidden, with the names"}</Fact>
        )}
        <Fact label="Solved">
          {formatDate(result.finished_at)}, by RobustPop {result.solver_version}
        </Fact>
      </dl>
    </Card>
  );
}

function Fact({ label, children }: { label: ReactNode; children: ReactNode }) {
  return (
    <>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </>
  );
}

export function Rules({ pairs, count = pairs.length, verb }: { pairs: Pin[]; count?: number; verb: string }) {
  return (
    <ul className="plain-list">
      {pairs.map(([person, place], index) => (
        <li key={index}>
          <Name>{person}</Name> <span className="muted">{verb}</span>{" "}
          {place === null ? "no place" : <Name>{place}</Name>}
        </li>
      ))}
      {count > pairs.length && (
        <li className="muted">and {formatNumber(count - pairs.length)} more, in the downloads</li>
      )}
    </ul>
  );
}
