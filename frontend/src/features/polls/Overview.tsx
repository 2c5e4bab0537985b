import { Lock } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import { api, useApi, type PollLinks } from "@/api";
import { Button, Card, ErrorNotice, FormDialog, Notice } from "@/components";
import { formatNumber, plural, useParam } from "@/lib";
import { AllocationCard } from "./AllocationCard";
import { canEdit, isClosed, pollTime, progressOf, usePollAction, type PollProps, type Side } from "./api";
import { LateChangeCard } from "./LateChangeCard";
import { LinksCard, MailStatus } from "./LinksCard";
import { Warnings } from "./parts";
import { DemandTable } from "./PlacesTab";
import { Published, PublishDialog } from "./Publishing";

/** Where the round stands, and the next thing to do. */
export function Overview({ poll }: PollProps) {
  const [example] = useParam("example");
  const side = poll.state === "ranking" ? "supervisor" : "person";
  return (
    <>
      {example && poll.state === "open" && canEdit(poll) && <ExampleGuide poll={poll} />}
      <Warnings warnings={poll.warnings} />
      <MailStatus poll={poll} />
      {poll.state === "closed" ? (
        <>
          {poll.publication && <Published poll={poll} />}
          <NewVersionNotice poll={poll} />
          {poll.instance && <LateChangeCard poll={poll} />}
          {poll.instance && <AllocationCard poll={poll} />}
        </>
      ) : (
        <>
          <div className="grid wide">
            {/* The key shuts a dialog that was opened for the other side, so that it cannot close this one. */}
            <Answers key={side} poll={poll} side={side} />
            {canEdit(poll) && <LinksCard poll={poll} side={side} />}
          </div>
          {poll.publication && <Published poll={poll} />}
          <Card title="Demand" description="The places that most people put first.">
            <DemandTable poll={poll} ordering="-first" pageSize={10} />
          </Card>
        </>
      )}
      <PublishDialog poll={poll} />
    </>
  );
}

function ExampleGuide({ poll }: PollProps) {
  const links = useApi<PollLinks>(`polls/${poll.id}/links/`, {}, { body: {} });
  return (
    <Notice title="Try both sides">
      One of the people is called “You”.{" "}
      <a href={links.data?.results[0].url} target="_blank" rel="noreferrer">
        Open their link
      </a>{" "}
      and save a list. Then come back to close the poll, find an allocation and publish it, and look at that
      link again.
    </Notice>
  );
}

function Answers({ poll, side }: PollProps & { side: Side }) {
  const [closing, setClosing] = useState(false);
  const close = usePollAction(
    () => api.post(`polls/${poll.id}/close/?side=${side}`),
    () => setClosing(false),
  );
  const { total, answered } = progressOf(poll, side);
  const label = side === "person" ? "Close the poll" : "Close the ranking";
  const silent =
    side === "person"
      ? "They are kept, with empty lists, and can be given seats that are left over."
      : "For them, all who chose them share one rank.";
  return (
    <Card>
      <h2 className="sentence">
        {formatNumber(answered)} of {plural(total, side)} {answered === 1 ? "has" : "have"} answered.
      </h2>
      <progress className="poll-progress" aria-label="Answers" max={total} value={answered} />
      {poll.closes_at && !isClosed(poll) && (
        <p className="muted">It closes by itself on {pollTime(poll.closes_at, poll.time_zone)}.</p>
      )}
      <div className="row between poll-foot">
        <Link
          to={`/polls/${poll.id}/${side === "person" ? "people" : "supervisors"}${answered < total ? "?show=waiting" : ""}`}
        >
          {answered < total ? "See who has not" : "See the lists"}
        </Link>
        {canEdit(poll) && (
          <Button
            icon={Lock}
            variant={answered === total ? "primary" : undefined}
            onClick={() => setClosing(true)}
          >
            {label}
          </Button>
        )}
      </div>
      <FormDialog
        open={closing}
        title={`${label}?`}
        submitLabel="Close it"
        busy={close.isPending}
        error={close.error}
        onSubmit={close.mutate}
        onClose={() => setClosing(false)}
      >
        {answered < total && (
          <p>
            {plural(total - answered, side)} {total - answered === 1 ? "has" : "have"} not answered. {silent}
          </p>
        )}
        <p>
          Nobody sees a result until you publish one. You can still enter a late list, or open the poll again.
        </p>
      </FormDialog>
    </Card>
  );
}

/** Offered when the library lacks the poll as it now stands. */
function NewVersionNotice({ poll }: PollProps) {
  const close = usePollAction(() => api.post(`polls/${poll.id}/close/`));
  if (poll.instance && !poll.changed) return null;
  return (
    <Notice
      tone="warn"
      title={poll.instance ? "The poll has changed since it closed" : "These lists are not in the library"}
    >
      <div className="stack tight">
        <p>
          {poll.instance
            ? "Close it again to make a new version. The earlier one is kept, and so is anything that you have published."
            : "If their instance is in the bin, restore it. Or close the poll again to make a new one."}
        </p>
        <ErrorNotice error={close.error} />
        {canEdit(poll) && (
          <div className="row">
            <Button icon={Lock} busy={close.isPending} onClick={() => close.mutate()}>
              Close it again
            </Button>
          </div>
        )}
      </div>
    </Notice>
  );
}
