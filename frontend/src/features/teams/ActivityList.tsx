import { History } from "lucide-react";
import { Link } from "react-router";
import type { Activity } from "@/api";
import { Badge, DataTable, Empty, Name, Time } from "@/components";
import "./teams.css";

/** What has happened in a team, or to one of its instances. */
export function ActivityList({ team, instance }: { team: string; instance?: string }) {
  return (
    <DataTable<Activity>
      label="Activity"
      url={`teams/${team}/activity/`}
      params={{ instance }}
      search={instance ? undefined : "Search the activity"}
      pageSize={10}
      rowKey={(row) => row.id}
      empty={<Empty icon={History} title="Nothing has happened yet" />}
      columns={[
        {
          key: "text",
          header: "What",
          cell: (row) => (
            <span className="teams-person">
              <strong>
                <Name>{row.author}</Name>
              </strong>{" "}
              {row.instance && !instance ? (
                <Link to={`/instances/${row.instance}`}>{row.text}</Link>
              ) : (
                row.text
              )}{" "}
              {row.imported && <Badge>From an archive</Badge>}
            </span>
          ),
        },
        {
          key: "created_at",
          header: "When",
          align: "end",
          cell: (row) => (
            <span className="muted small">
              <Time value={row.created_at} />
            </span>
          ),
        },
      ]}
    />
  );
}
