import { keepPreviousData } from "@tanstack/react-query";
import { ArrowLeft } from "lucide-react";
import { useSearchParams } from "react-router";
import {
  useApi,
  type DrawnOverview,
  type DrawnPairs,
  type Picture,
  type Result,
  type ResultName,
} from "@/api";
import { useRunScope } from "@/app/run";
import { Button, ButtonLink, Card, Figure, Loaded, Name, NameSearch } from "@/components";
import { formatNumber, ordinal, plural, useSetParams } from "@/lib";
import { FOR_GOOD } from "./api";
import { FlowPicture } from "./pictures/FlowPicture";
import { PairsPicture } from "./pictures/PairsPicture";

/** The person or place that the picture is about, kept in the URL. */
function useFocus(): [ResultName | null, (focus: ResultName | null) => void] {
  const [params] = useSearchParams();
  const setParams = useSetParams();
  const kind = (["person", "place"] as const).find((key) => params.get(key));
  return [
    kind ? { kind, name: params.get(kind) ?? "" } : null,
    (focus) => {
      setParams({ person: null, place: null, ...(focus && { [focus.kind]: focus.name }) });
      document.getElementById("picture-top")?.scrollIntoView({ block: "nearest" });
    },
  ];
}

export function PictureCard({ result, version }: { result: Result; version: number }) {
  const { apiPath } = useRunScope();
  const [focus, setFocus] = useFocus();
  const query = useApi<Picture>(
    `${apiPath}picture/`,
    { version: version + 1, ...(focus && { [focus.kind]: focus.name }) },
    { ...FOR_GOOD, placeholderData: keepPreviousData },
  );
  return (
    <Card
      id="picture"
      title={<span id="picture-top">The allocation</span>}
      actions={
        <NameSearch<ResultName>
          url={`${apiPath}names/`}
          label="Find a person or place"
          value={focus?.name ?? null}
          onSelect={(_, row) => setFocus(row)}
          onClear={() => setFocus(null)}
        />
      }
    >
      {focus && (
        <div className="row no-print">
          <Button size="small" icon={ArrowLeft} onClick={() => setFocus(null)}>
            Show everyone
          </Button>
        </div>
      )}
      <Loaded query={query}>
        {({ pairs, overview }) => (
          <div className="stack" aria-busy={query.isPlaceholderData}>
            {pairs && focus && !query.isPlaceholderData && (
              <FocusText
                focus={focus}
                pairs={pairs}
                nothing={result.leftover_count ? "none of their choices" : "no place"}
              />
            )}
            {pairs && (
              <Figure filename="allocation" caption={<Key leftOut={pairs.people_left_out} />}>
                {(width) => (
                  <PairsPicture
                    key={query.dataUpdatedAt}
                    pairs={pairs}
                    width={width}
                    focus={focus}
                    onFocus={setFocus}
                  />
                )}
              </Figure>
            )}
            {overview && <Summary overview={overview} people={result.people} onFocus={setFocus} />}
            {result.leftover_count + result.assigned_count > 0 && (
              <p className="muted small">
                {result.assigned_count > 0 &&
                  (overview ? "Assigned people are not drawn. " : "Assigned people have no rank. ")}
                {result.leftover_count > 0 &&
                  "Leftover seats come after the vote, and show only in the table."}
              </p>
            )}
          </div>
        )}
      </Loaded>
    </Card>
  );
}

function Key({ leftOut }: { leftOut: number }) {
  return (
    <span className="result-key">
      <span>
        <span className="result-line" aria-hidden /> gets this place
      </span>
      <span>
        <span className="result-line dashed" aria-hidden /> would rather have this one
      </span>
      <span className="no-print">Choose a name to look closer.</span>
      {leftOut > 0 && <span>Not drawn: {plural(leftOut, "more person", "more people")}.</span>}
    </span>
  );
}

function FocusText({
  focus,
  pairs: { people, places, people_left_out },
  nothing,
}: {
  focus: ResultName;
  pairs: DrawnPairs;
  nothing: string;
}) {
  const { shared, pagePath } = useRunScope();
  const name = (
    <strong>
      <Name>{focus.name}</Name>
    </strong>
  );
  if (focus.kind === "place") {
    const { filled, seats } = places[0];
    const waiting = people.length + people_left_out - filled;
    return (
      <p role="status">
        {name} has {formatNumber(filled)} of {plural(seats, "seat")} filled.{" "}
        {waiting ? plural(waiting, "other person", "other people") : "Nobody else"} would rather have it than
        what they got.
      </p>
    );
  }
  const person = people.find(({ name }) => name === focus.name);
  if (!person) return null;
  const [wish] = person.wishes;
  return (
    <div className="row between">
      <p role="status" className="grow">
        {name} gets{" "}
        {person.place === null ? (
          nothing
        ) : (
          <>
            <Name>{places[person.place].name}</Name>
            {person.rank && `, their ${ordinal(person.rank)} choice`}
          </>
        )}
        . {wish && "Here is who holds what they would rather have."}
      </p>
      {wish && !shared && (
        <ButtonLink
          size="small"
          to={`${pagePath}/why?${new URLSearchParams({ agent: focus.name, job: places[wish.place].name })}`}
        >
          Why not their {ordinal(wish.rank)} choice?
        </ButtonLink>
      )}
    </div>
  );
}

function Summary({
  overview,
  people,
  onFocus,
}: {
  overview: DrawnOverview;
  people: number;
  onFocus: (focus: ResultName) => void;
}) {
  return (
    <>
      <Figure
        filename="allocation"
        caption={`With ${plural(people, "person")}, the picture counts them: the wider a band, the more people. Search for a name to see individuals.`}
      >
        {(width) => <FlowPicture overview={overview} width={width} onFocus={onFocus} />}
      </Figure>
      {overview.most_wanted.length > 0 && (
        <div className="stack tight">
          <h3>Most oversubscribed</h3>
          <ul className="plain-list result-wanted">
            {overview.most_wanted.map(({ name, first_choices, seats }) => (
              <li key={name}>
                <button type="button" onClick={() => onFocus({ kind: "place", name })}>
                  <Name>{name}</Name>
                  <span className="muted small">
                    {formatNumber(first_choices)} put it first, {plural(seats, "seat")}
                  </span>
                </button>
              </li>
            ))}
          </ul>
        </div>
      )}
    </>
  );
}
