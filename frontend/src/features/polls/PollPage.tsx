import { useParams } from "react-router";
import { useApi, type Poll } from "@/api";
import { Badge, DeletionBadge, Loaded, Page, Tabs } from "@/components";
import { plural } from "@/lib";
import { canEdit, isClosed, paceOf, pollTime, type PollProps } from "./api";
import { Overview } from "./Overview";
import { StateBadge } from "./parts";
import { PeopleTab } from "./PeopleTab";
import { PlacesTab } from "./PlacesTab";
import { SettingsTab } from "./SettingsTab";

export default function PollPage() {
  const path = `polls/${encodeURIComponent(useParams().id ?? "")}/`;
  const query = useApi<Poll>(
    path,
    {},
    { refetchInterval: ({ state }) => paceOf(state.data), refetchOnWindowFocus: true, gcTime: 0 },
  );
  return <Loaded query={query}>{(poll) => <Frame key={poll.id} poll={poll} />}</Loaded>;
}

function datesOf(poll: Poll): string | null {
  const { opens_at, closes_at, closed_at, time_zone } = poll;
  if (isClosed(poll)) return `closed ${pollTime(closed_at ?? closes_at ?? "", time_zone)}`;
  if (poll.state === "scheduled" && opens_at) return `opens ${pollTime(opens_at, time_zone)}`;
  return closes_at && `closes ${pollTime(closes_at, time_zone)}`;
}

function Frame({ poll }: PollProps) {
  const { tab = "" } = useParams();
  const views = [
    { path: "", label: "Overview", view: <Overview poll={poll} /> },
    { path: "people", label: "People", view: <PeopleTab key="people" poll={poll} side="person" /> },
    { path: "places", label: "Places", view: <PlacesTab poll={poll} /> },
    poll.supervisor_progress.total > 0 && {
      path: "supervisors",
      label: "Supervisors",
      view: <PeopleTab key="supervisors" poll={poll} side="supervisor" />,
    },
    canEdit(poll) && { path: "settings", label: "Settings", view: <SettingsTab poll={poll} /> },
  ].filter((view) => view !== false);
  const facts = [
    plural(poll.people_count, "person"),
    plural(poll.place_count, "place"),
    poll.rounds?.slots.length
      ? plural(poll.rounds.slots.length, "time slot")
      : plural(poll.seat_count, "seat"),
    datesOf(poll),
  ];
  return (
    <Page
      title={poll.name}
      crumbs={[{ to: "/polls", label: "Polls" }]}
      subtitle={
        <div className="row">
          <StateBadge state={poll.state} />
          <span>{facts.filter(Boolean).join(" · ")}</span>
          <DeletionBadge at={poll.deletes_at} />
          {!canEdit(poll) && <Badge tone="info">View only</Badge>}
        </div>
      }
    >
      <Tabs
        label="Views of this poll"
        tabs={views.map(({ path, label }) => ({
          to: `/polls/${poll.id}${path && `/${path}`}`,
          label,
          end: true,
        }))}
      />
      <div className="stack loose">{(views.find(({ path }) => path === tab) ?? views[0]).view}</div>
    </Page>
  );
}
