import { ArrowLeftRight, Equal, GitCompareArrows, Pencil } from "lucide-react";
import { useApi, type Difference, type Differences, type DifferenceTotals, type Version } from "@/api";
import {
  ButtonLink,
  Card,
  DataTable,
  Empty,
  IconButton,
  Loaded,
  Name,
  PreferenceList,
  Verdict,
  type Column,
} from "@/components";
import { joinNames, plural, useParam, useSetParams } from "@/lib";
import { useInstance } from "../instance/api";
import { VersionSelect } from "../instance/VersionSelect";
import "./differences.css";

type Side = keyof DifferenceTotals;

const SIDES: { side: Side; noun: string; heading: string; title: string }[] = [
  { side: "agent", noun: "person", heading: "Person", title: "People" },
  { side: "job", noun: "place", heading: "Place", title: "Places" },
  { side: "group", noun: "group", heading: "Group", title: "Groups" },
];

export default function DifferencesTab() {
  const { instance, versions, canEdit } = useInstance();
  const [from] = useParam("from");
  const [to] = useParam("to");
  const setParams = useSetParams();
  if (versions.length < 2) {
    const action = canEdit && (
      <ButtonLink icon={Pencil} to={`/instances/${instance.id}/edit`}>
        Edit someone’s list
      </ButtonLink>
    );
    return (
      <Card>
        <Empty icon={GitCompareArrows} title="There is only one version" action={action}>
          Once there is another, this page shows who changed their list and which capacities and rules moved.
        </Empty>
      </Card>
    );
  }
  const find = (wanted: string | null) => versions.find(({ id }) => id === wanted);
  const after = find(to) ?? versions[versions.length - 1];
  const before = find(from) ?? find(after.based_on) ?? versions[Math.abs(versions.indexOf(after) - 1)];
  const show = (from: string, to: string) => setParams({ from, to });
  return (
    <div className="stack loose">
      <div className="differences-choice no-print">
        <VersionSelect label="From" value={before.id} onChange={(id) => show(id, after.id)} />
        <IconButton
          icon={ArrowLeftRight}
          label="Swap the two versions"
          onClick={() => show(after.id, before.id)}
        />
        <VersionSelect label="To" value={after.id} onChange={(id) => show(before.id, id)} />
      </div>
      <Comparison before={before} after={after} />
    </div>
  );
}

function Comparison({ before, after }: { before: Version; after: Version }) {
  const url = `versions/${after.id}/differences/`;
  const query = useApi<Differences>(url, { since: before.id, page_size: 1 }, { staleTime: Infinity });
  return (
    <Loaded query={query}>
      {({ totals }) => {
        const changed = SIDES.filter(({ side }) => totals[side] > 0);
        const who = joinNames(changed.map(({ side, noun }) => plural(totals[side], noun)));
        return (
          <>
            <Verdict
              tone={changed.length ? "info" : "neutral"}
              icon={changed.length ? GitCompareArrows : Equal}
              sentence={
                changed.length
                  ? `${who} changed from “${before.name}” to “${after.name}”.`
                  : "These versions have the same lists, capacities and rules."
              }
            />
            {changed.map(({ side, heading, title }) => (
              <Card key={side} title={title}>
                <DataTable
                  label={`${title} that changed`}
                  url={url}
                  params={{ since: before.id, side }}
                  query={{ staleTime: Infinity }}
                  search={totals[side] > 5 ? `Search ${title.toLowerCase()}` : undefined}
                  urlKey={`${side}_`}
                  columns={columns(heading)}
                />
              </Card>
            ))}
          </>
        );
      }}
    </Loaded>
  );
}

function columns(heading: string): Column<Difference>[] {
  return [
    {
      key: "name",
      header: heading,
      sortable: true,
      cell: ({ name }) => (
        <strong>
          <Name>{name}</Name>
        </strong>
      ),
    },
    { key: "change", header: "What changed", cell: (row) => <Change {...row} /> },
  ];
}

function Change({ text, moved, before, after }: Difference) {
  const lists = !before || !after || JSON.stringify(before.list) !== JSON.stringify(after.list);
  const states = [
    ["Before", before?.list],
    ["After", after?.list],
  ] as const;
  return (
    <div className="differences-change">
      <p>{text}</p>
      {lists &&
        states.map(
          ([label, list]) =>
            list && (
              <div key={label} className="differences-list">
                <span className="muted small">{label}</span>
                <PreferenceList list={list} highlight={moved} limit={12} />
              </div>
            ),
        )}
    </div>
  );
}
