import { Scale } from "lucide-react";
import type { Clash, Result } from "@/api";
import { useRunScope } from "@/app/run";
import { ButtonLink, Card, Figure, Name, Table, Term } from "@/components";
import { formatNumber, joinNames, plural } from "@/lib";
import { useRun } from "./api";
import { ChangeAndRun } from "./ChangeAndRun";
import { Rules } from "./Method";
import { ClashPicture } from "./pictures/ClashPicture";
import { TheirList } from "./TheirList";
import { WhatIfButton } from "./WhatIf";

interface Props {
  result: Result;
  clash: Clash;
}

/** Why no allocation exists: the people and seats that clash, and the way on from there. */
export function ClashCard({ result, clash }: Props) {
  const [run, advice] = [useRun().data, clash.rule_changes];
  const { pagePath } = useRunScope();
  const drawable = clash.places.length > 0 && ["crowded", "unfilled"].includes(clash.kind);
  const words = (
    <div className="stack">
      {drawable ? <Argument result={result} clash={clash} /> : <p>{clash.text}</p>}
      {clash.kind === "contested" && (
        <p className="muted">The names show where to look. The whole cause can involve anyone’s list.</p>
      )}
      {clash.pins.length + clash.bans.length > 0 && (
        <div className="stack tight">
          <h3>The rules that cause it</h3>
          {clash.pins.length > 0 && <Rules pairs={clash.pins} verb="must get" />}
          {clash.bans.length > 0 && <Rules pairs={clash.bans} verb="must not get" />}
        </div>
      )}
      {drawable && (
        <details className="small">
          <summary>The same, by name</summary>
          <p>{clash.text}</p>
        </details>
      )}
    </div>
  );
  return (
    <Card title={result.has_allocation ? "Why none is popular" : "Why none exists"}>
      {drawable ? (
        <div className="with-aside">
          <Figure filename="clash" caption={<Caption clash={clash} />}>
            {(width) => <ClashPicture clash={clash} width={width} />}
          </Figure>
          {words}
        </div>
      ) : (
        words
      )}
      {clash.changes.length > 0 && <Changes result={result} clash={clash} />}
      <div className="row no-print">
        {run?.can_edit &&
          run.versions.length === 1 &&
          advice.length > 0 &&
          advice.length === clash.rule_change_count && (
            <ChangeAndRun run={run} changes={advice} versionName="Rules eased">
              {advice.length > 1 ? "Make these changes and run" : "Make this change and run"}
            </ChangeAndRun>
          )}
        {result.has_allocation && (
          <ButtonLink icon={Scale} to={`${pagePath}/votes`}>
            See what beats this one
          </ButtonLink>
        )}
        <WhatIfButton version={clash.versions[0]}>Try a change</WhatIfButton>
      </div>
    </Card>
  );
}

/** The lists that set the clashing versions apart. */
function Changes({ result, clash: { changes, change_count, versions } }: Props) {
  return (
    <div className="stack tight result-changes">
      <h3>What differs between these versions</h3>
      <Table
        label="Lists that differ"
        rows={changes}
        columns={[
          { key: "person", header: "Person", cell: ({ person }) => <Name>{person}</Name> },
          ...changes[0].lists.map((_, index) => ({
            key: String(index),
            header: result.version_names[versions[index]],
            cell: ({ lists }: Clash["changes"][number]) => <TheirList list={lists[index]} />,
          })),
        ]}
      />
      {change_count > changes.length && (
        <p className="muted small">
          These are the nearest to the clash, of {plural(change_count, "person")} whose lists differ.
        </p>
      )}
    </div>
  );
}

function Caption({ clash }: { clash: Clash }) {
  if (clash.people_count === 0)
    return "A popular allocation must fill these seats, and has nobody to put there.";
  if (clash.crowds.length === 0) {
    return "They are too many to draw one by one. The table lists them, under “In the clash”.";
  }
  return (
    <>
      Lines join people to the only places here that a popular allocation could give them.
      {clash.crowds.some(({ count }) => count > 1) && " People with the same options are drawn as one."}
      {clash.groups.length > 0 && " A bracket marks places that share one limit."}
    </>
  );
}

/** What the numbers in the picture add up to. */
function limitOf({ places, groups }: Clash): number {
  const limits = [...places.filter(({ group }) => group === null), ...groups];
  return limits.reduce((total, { seats }) => total + seats, 0);
}

function Argument({ result, clash }: Props) {
  const { people_count: people, versions } = clash;
  const seats = clash.seats ?? 0;
  const names = versions.map((index) => `“${result.version_names[index]}”`);
  const where =
    result.version_names.length > 1 ? ` in ${names.length === 2 ? "both " : ""}${joinNames(names)}` : "";
  const ruled = clash.pins.length + clash.bans.length > 0;
  const start = (
    <>
      To be <Term name="popular" />
      {where}
      {ruled && " and keep your rules"}, an allocation would have to
    </>
  );
  if (clash.kind === "unfilled") {
    return (
      <ol className="result-argument">
        <li>
          {start} fill <strong>{plural(seats, "seat")}</strong> in the places shown. Leave one empty, and some
          reshuffle would win a vote.
        </li>
        <li>
          It could give {seats === 1 ? "that seat" : "them"} to{" "}
          <strong>{people ? `only ${plural(people, "person")}` : "nobody"}</strong>.
        </li>
        <li>So at least {plural(seats - people, "seat")} would stay empty.</li>
      </ol>
    );
  }
  const room = seats ? `only ${plural(seats, "seat")}` : "no seat";
  const reserved =
    clash.groups.length && clash.places.length === clash.place_count ? limitOf(clash) - seats : 0;
  return (
    <ol className="result-argument">
      <li>
        {start} put <strong>{people === 1 ? "this person" : `these ${plural(people, "person")}`}</strong> in
        the places shown.{" "}
        {ruled
          ? "Anything else breaks one of your rules or loses a vote."
          : "Put one anywhere else, and some reshuffle would win a vote."}
      </li>
      <li>
        {reserved > 0 ? (
          <>
            Their limits allow {plural(seats + reserved, "person")}, but {formatNumber(reserved)} of those
            seats must go to others, in places that share the same limits. That leaves <strong>{room}</strong>
            .
          </>
        ) : (
          <>
            Those places have <strong>{room}</strong> for them
            {clash.groups.length > 0 && ", once shared limits are counted"}.
          </>
        )}
      </li>
      <li>So at least {formatNumber(people - seats)} of them cannot fit, whoever it is.</li>
    </ol>
  );
}
