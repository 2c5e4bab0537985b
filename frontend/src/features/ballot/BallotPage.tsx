import { useEffect } from "react";
import type { PollBallot } from "@/api";
import { Notice } from "@/components/Notice";
import { Choosing } from "./Choosing";
import { Options } from "./Options";
import { PlainList } from "./PlainList";
import { Result } from "./Result";
import { isRefusal, useAnswer, useBallot, type Answer, type Source } from "./useBallot";
import { clockTime, nounOf } from "./words";

export function BallotPage({ token }: { token: string }) {
  const source = useBallot(token);
  const { ballot, error, reload } = source;
  return (
    <main className="ballot stack">
      {isRefusal(error) ? (
        <>
          <h1>This link does not work</h1>
          <p>It may be incomplete, or the organiser may have replaced it. Ask them for your link.</p>
          {ballot && <p>Any changes that you had not saved did not reach them.</p>}
        </>
      ) : ballot ? (
        <Opened token={token} ballot={ballot} source={source} />
      ) : error ? (
        <>
          <h1>This page could not be loaded</h1>
          <p>Check your connection. Nothing that you saved is lost.</p>
          <button type="button" className="button large" onClick={() => void reload()}>
            Try again
          </button>
        </>
      ) : (
        <p className="state loading" role="status">
          Loading…
        </p>
      )}
    </main>
  );
}

function Opened({ token, ballot, source }: { token: string; ballot: PollBallot; source: Source }) {
  const answer = useAnswer(token, ballot, source);
  useEffect(() => {
    document.title = ballot.title;
  }, [ballot.title]);
  return (
    <>
      <header className="stack tight">
        <h1 dir="auto">{ballot.title}</h1>
        <p className="muted">
          For <bdi className="ballot-name">{ballot.name}</bdi>. This link is yours alone.
        </p>
      </header>
      {ballot.result && <Result ballot={ballot} result={ballot.result} />}
      {ballot.state !== "closed" && ballot.description && (
        <p className="ballot-text" dir="auto">
          {ballot.description}
        </p>
      )}
      {ballot.state !== "closed" && ballot.on_offer && <p dir="auto">{ballot.on_offer}</p>}
      {ballot.state === "open" && <Choosing ballot={ballot} answer={answer} />}
      {ballot.state === "scheduled" && <Early ballot={ballot} />}
      {ballot.state === "closed" && <Closed ballot={ballot} answer={answer} />}
    </>
  );
}

function Early({ ballot }: { ballot: PollBallot }) {
  return (
    <>
      <Notice title="It is not your turn to choose yet">
        Come back to this link{" "}
        {ballot.opens_at ? `from ${clockTime(ballot.opens_at)}` : "when people have chosen"}.
      </Notice>
      {ballot.options.length > 0 && (
        <Options options={ballot.options} noun={nounOf(ballot)} ranks={new Map()} />
      )}
    </>
  );
}

function Closed({ ballot, answer }: { ballot: PollBallot; answer: Answer }) {
  return (
    <>
      {!ballot.result && (
        <Notice title="This poll has closed">
          {ballot.side === "person" && "Your result will be here once the organiser publishes it."}
        </Notice>
      )}
      {answer.unsaved && (
        <Notice tone="bad" title="This list was not saved before the close">
          <PlainList list={answer.list} />
          It does not count, unless you ask the organiser to enter it for you.
        </Notice>
      )}
      <section className="card">
        <h2>Your saved list</h2>
        {ballot.answered_at ? (
          <PlainList list={ballot.list} />
        ) : (
          <p className="muted">You did not save one.</p>
        )}
        {ballot.on_behalf && <p className="muted">The organiser entered it for you.</p>}
        {ballot.lost.length > 0 && <p className="muted">Withdrawn from it: {ballot.lost.join(", ")}.</p>}
      </section>
    </>
  );
}
