import { Plus, Sparkles, Vote } from "lucide-react";
import { Link, useNavigate } from "react-router";
import { api, type Poll, type PollRow } from "@/api";
import {
  Button,
  ButtonLink,
  Card,
  DataTable,
  DeletionBadge,
  Empty,
  ErrorNotice,
  Name,
  Page,
  Time,
  type Column,
} from "@/components";
import { formatNumber } from "@/lib";
import { ownTimeZone, usePollAction } from "./api";
import { StateBadge } from "./parts";

const COLUMNS: Column<PollRow>[] = [
  {
    key: "name",
    header: "Name",
    sortable: true,
    cell: (row) => (
      <div className="poll-cell">
        <Link to={`/polls/${row.id}`}>
          <Name>{row.name}</Name>
        </Link>
        <span className="muted small">
          <Name>{row.team_name}</Name> · <Name>{row.author}</Name>
        </span>
        <DeletionBadge at={row.deletes_at} onlySoon />
      </div>
    ),
  },
  { key: "state", header: "State", cell: (row) => <StateBadge state={row.state} /> },
  {
    key: "answers",
    header: "Answered",
    align: "end",
    cell: (row) => `${formatNumber(row.answer_count)} of ${formatNumber(row.people_count)}`,
  },
  {
    key: "updated_at",
    header: "Changed",
    sortable: true,
    wideOnly: true,
    cell: (row) => <Time value={row.updated_at} />,
  },
];

export default function PollsPage() {
  const navigate = useNavigate();
  const example = usePollAction(
    () => api.post<Poll>("polls/example/", { time_zone: ownTimeZone() }),
    ({ id }) => navigate(`/polls/${id}?example=yes`),
  );
  return (
    <Page
      title="Polls"
      subtitle="Collect people’s choices by private links, and tell each of them their place."
      actions={
        <>
          <Button icon={Sparkles} busy={example.isPending} onClick={() => example.mutate()}>
            Try an example
          </Button>
          <ButtonLink to="/polls/new" variant="primary" icon={Plus}>
            New poll
          </ButtonLink>
        </>
      }
    >
      <ErrorNotice error={example.error} />
      <Card>
        <DataTable<PollRow>
          label="Polls"
          url="polls/"
          search="Search polls"
          urlKey=""
          ordering="-updated_at"
          columns={COLUMNS}
          empty={
            <Empty icon={Vote} title="No polls yet">
              All you need is a list of places and a list of people. They rank on their phones, with no
              account. The example lets you try both sides alone.
            </Empty>
          }
        />
      </Card>
    </Page>
  );
}
