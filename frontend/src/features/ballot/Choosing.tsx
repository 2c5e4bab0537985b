import { CircleCheck } from "lucide-react";
import type { PollBallot } from "@/api";
import { Notice } from "@/components/Notice";
import { formatDate, joinNames } from "@/lib/format";
import { PlainList } from "./PlainList";
import { Ranker } from "./Ranker";
import type { Answer } from "./useBallot";
import { clockTime, demandOf } from "./words";

interface Props {
  ballot: PollBallot;
  answer: Answer;
}

/** An open ballot. */
export function Choosing({ ballot, answer }: Props) {
  const gone = [...new Set([...ballot.lost, ...answer.dropped])];
  return (
    <>
      <p>
        <strong>{demandOf(ballot)}</strong> You can change your list until{" "}
        {ballot.closes_at ? clockTime(ballot.closes_at) : "the organiser closes the poll"}.
      </p>
      {gone.length > 0 && (
        <Notice tone="warn" title={`No longer on offer: ${joinNames(gone)}`}>
          Your other choices have moved up. Please check your list, and save it again.
        </Notice>
      )}
      {ballot.on_behalf && <Notice>The organiser entered this list for you. You can still change it.</Notice>}
      <Ranker ballot={ballot} list={answer.list} onChange={answer.change} title="Your list" />
      <div className="ballot-bar">
        {answer.conflict ? (
          <Conflict ballot={ballot} answer={answer} />
        ) : (
          <Saving ballot={ballot} answer={answer} />
        )}
      </div>
    </>
  );
}

function Saving({ ballot, answer }: Props) {
  const count = answer.list.flat().length;
  const missing = ballot.min_choices - count;
  const saved = ballot.answered_at !== null && !answer.unsaved && ballot.lost.length === 0;
  const trouble = answer.offline
    ? "Not saved: the server cannot be reached. Keep this page open, and it will keep trying."
    : answer.refusal && `Not saved. ${answer.refusal}`;
  const blocked = answer.sending || saved || missing > 0;
  return (
    <>
      {trouble && <Notice tone="bad">{trouble}</Notice>}
      <div className="row">
        <p className="grow" role="status">
          {saved ? (
            <>
              <strong className="ballot-saved">
                <CircleCheck aria-hidden /> Saved
              </strong>{" "}
              <span className="muted small nowrap">{formatDate(ballot.answered_at ?? "")}</span>
            </>
          ) : (
            <>
              <strong>{answer.sending ? "Saving…" : "Not saved yet."}</strong>{" "}
              {missing > 0 && `Add ${missing}${count ? " more" : ""}.`}
            </>
          )}
        </p>
        <button
          type="button"
          className="button primary large"
          aria-disabled={blocked}
          onClick={() => blocked || void answer.save()}
        >
          Save my list
        </button>
      </div>
    </>
  );
}

function Conflict({ ballot, answer }: Props) {
  return (
    <div className="stack tight" role="alert">
      <strong>The list on this page is not saved. The saved one has changed meanwhile, and is now:</strong>
      <div className="ballot-other" tabIndex={0} role="group" aria-label="The saved list">
        <PlainList list={ballot.list} />
      </div>
      {answer.refusal && <p className="field-error">{answer.refusal}</p>}
      <div className="row end">
        <button type="button" className="button" onClick={() => answer.change(null)}>
          Keep the saved list
        </button>
        <button type="button" className="button primary" onClick={() => void answer.save(ballot.revision)}>
          Save this page’s list
        </button>
      </div>
    </div>
  );
}
