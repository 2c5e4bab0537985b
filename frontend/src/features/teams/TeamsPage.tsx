import { Plus } from "lucide-react";
import { useState } from "react";
import { Link, useNavigate } from "react-router";
import { api, useAction, type Team } from "@/api";
import { Badge, Button, Card, DataTable, Name, Page } from "@/components";
import { formatNumber } from "@/lib";
import { roleLabel, TEAMS } from "./api";
import { NameDialog } from "./NameDialog";

export default function TeamsPage() {
  const navigate = useNavigate();
  const [making, setMaking] = useState(false);
  const make = useAction((name: string) => api.post<Team>("teams/", { name }), {
    refreshes: TEAMS,
    onSuccess: ({ id }) => navigate(`/teams/${id}`),
  });
  return (
    <Page
      title="Teams"
      subtitle="Every instance belongs to one team, and only that team’s members can see it."
      actions={
        <Button variant="primary" icon={Plus} onClick={() => setMaking(true)}>
          New team
        </Button>
      }
    >
      <Card>
        <DataTable<Team>
          label="Your teams"
          url="teams/"
          urlKey=""
          rowKey={(row) => row.id}
          columns={[
            {
              key: "name",
              header: "Team",
              cell: (row) => (
                <span className="row">
                  <Link to={`/teams/${row.id}`}>
                    <Name>{row.name}</Name>
                  </Link>
                  {row.personal && <Badge>Your default</Badge>}
                </span>
              ),
            },
            { key: "role", header: "Your role", cell: (row) => roleLabel(row.role) },
            {
              key: "members",
              header: "Members",
              align: "end",
              cell: (row) => formatNumber(row.member_count),
            },
            {
              key: "instances",
              header: "Instances",
              align: "end",
              wideOnly: true,
              cell: (row) => formatNumber(row.instance_count),
            },
          ]}
        />
      </Card>
      {making && (
        <NameDialog
          title="New team"
          label="Team name"
          hint="You will be its owner, and can then invite colleagues."
          submitLabel="Make the team"
          action={make}
          onClose={() => setMaking(false)}
        />
      )}
    </Page>
  );
}
