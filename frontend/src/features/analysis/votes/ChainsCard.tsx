import { keepPreviousData } from "@tanstack/react-query";
import { ArrowDown, ArrowUp, SearchX } from "lucide-react";
import { useState } from "react";
import { useApi, type ChainPage, type HeadToHead } from "@/api";
import {
  Button,
  Card,
  Checkbox,
  Empty,
  Figure,
  Loaded,
  Pager,
  SearchBox,
  Segmented,
  Term,
} from "@/components";
import { plural, useDebounced, useParam, useSetParams } from "@/lib";
import { SETTLED, sideOf, type Scope } from "../api";
import { Bars, type Bar } from "../Bars";
import { useVersionNumber, VersionPicker } from "../parts";
import { ChainsPicture } from "./ChainsPicture";

const BANDS = [1, 2, 3, 5, 10, 20, 50, 100];
const MOST_DRAWN_WHOLE = 60;
const FILTERS = [
  { value: "all", label: "All" },
  { value: "for", label: "For" },
  { value: "against", label: "Against" },
  { value: "tied", label: "Tied" },
];

function totals({ leads }: ChainPage): Bar[] {
  const counts = new Map<number, number>();
  for (const { lead, chains } of leads) {
    const band = Math.sign(lead) * BANDS.filter((least) => least <= Math.abs(lead)).length;
    counts.set(band, (counts.get(band) ?? 0) + chains);
  }
  return [...counts].map(([band, value]) => {
    const [least, next] = BANDS.slice(Math.abs(band) - 1);
    const by = `by ${least}${next === undefined ? "+" : next > least + 1 ? `–${next - 1}` : ""}`;
    const label = band === 0 ? "○ tied" : band < 0 ? `▲ for ${by}` : `▼ against ${by}`;
    return { label, value, fill: `var(--${sideOf(band)})` };
  });
}

/** The difference between two allocations, as chains of moves that each have their own total. */
export function ChainsCard({ scope, votes }: { scope: Scope; votes: HeadToHead }) {
  const first = votes.versions.findIndex((tally) => tally.feasible) + 1;
  const [version, setVersion] = useVersionNumber(
    votes.versions.length,
    votes.rival.kind === "rival" ? (votes.rival.version ?? 1) : first || 1,
  );
  const [chosen, setShow] = useParam("chains", "all");
  const [initialFocus] = useParam("focus");
  const [focus, setFocus] = useState(initialFocus);
  const [labels, setLabels] = useParam("labels");
  const setParams = useSetParams();
  const show = FILTERS.some(({ value }) => value === chosen) ? chosen : "all";
  const params = { ...scope.params, version, show, search: useDebounced(focus) };

  // A page and a window on long chains only hold for the list on which they were chosen.
  const list = JSON.stringify(params);
  const [position, setPosition] = useState<{ list: string; page: number; skip?: number }>({ list, page: 1 });
  const { page, skip } = position.list === list ? position : { page: 1, skip: undefined };
  const [pageSize, moves] = votes.moved > MOST_DRAWN_WHOLE ? [6, 8] : [24, MOST_DRAWN_WHOLE];
  const feasible = votes.versions[version - 1].feasible;
  const query = useApi<ChainPage>(
    feasible ? `${scope.path}votes/chains/` : null,
    { ...params, page, skip, moves, page_size: pageSize },
    { ...SETTLED, placeholderData: keepPreviousData },
  );
  if (!first) return null;

  function content(chains: ChainPage) {
    const many = chains.paths + chains.cycles > pageSize;
    const long = chains.results.filter((chain) => chain.length > moves);
    const from = Math.max(0, ...long.map((chain) => chain.skipped));
    const shift = (by: number) => setPosition({ list, page, skip: Math.max(0, from + by) });
    return (
      <div className="stack" aria-busy={query.isPlaceholderData || params.search !== focus}>
        {many && (
          <Figure
            filename="chain-totals"
            caption={`${plural(chains.paths, "path")} and ${plural(chains.cycles, "cycle")}, counted by their totals. The longest moves ${plural(chains.longest, "person")}.`}
          >
            {(width) => (
              <Bars title="Chains by their totals" bars={totals(chains)} width={Math.min(width, 720)} />
            )}
          </Figure>
        )}
        <div className="row between no-print">
          <SearchBox
            label="Focus on a person or place"
            value={focus}
            onChange={(text) => {
              setFocus(text);
              setParams({ focus: text });
            }}
          />
          <div className="row">
            <Checkbox
              label="Vote labels"
              checked={labels === "1"}
              onChange={(on) => setLabels(on ? "1" : null)}
            />
            <Segmented label="Chains to show" value={show} options={FILTERS} onChange={setShow} />
          </div>
        </div>
        {chains.count === 0 ? (
          <Empty icon={SearchX} title="No chain fits" />
        ) : (
          <Figure
            filename="chains"
            caption={
              labels
                ? "A label is (the person’s vote, the seat’s vote) on the new pair, with +1 for the dashed side."
                : "Circles are people and squares are places. The most decisive chains come first."
            }
          >
            {(width) => (
              <ChainsPicture
                chains={chains.results}
                votes={votes}
                width={width}
                focus={params.search}
                labels={labels === "1"}
              />
            )}
          </Figure>
        )}
        {long.length > 0 && (
          <div className="row no-print">
            <Button size="small" icon={ArrowUp} disabled={from === 0} onClick={() => shift(-moves)}>
              Earlier moves
            </Button>
            <Button
              size="small"
              icon={ArrowDown}
              disabled={long.every((chain) => chain.skipped + moves >= chain.length)}
              onClick={() => shift(moves)}
            >
              Later moves
            </Button>
          </div>
        )}
        <Pager
          page={page}
          pageSize={pageSize}
          count={chains.count}
          onPage={(next) => setPosition({ list, page: next })}
        />
      </div>
    );
  }
  return (
    <Card
      title="How one turns into the other"
      description={
        <>
          The moves fall into separate <Term name="alternating path">chains</Term>. Each could be made on its
          own, and their totals add up to the vote.
        </>
      }
      actions={
        <VersionPicker names={votes.versions.map(({ name }) => name)} value={version} onChange={setVersion} />
      }
    >
      {feasible ? (
        <Loaded query={query}>{content}</Loaded>
      ) : (
        <Empty title="There is no vote in this version" />
      )}
    </Card>
  );
}
