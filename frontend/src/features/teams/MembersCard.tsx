import { UserMinus, UserPlus } from "lucide-react";
import { useState } from "react";
import { api, queryClient, refresh, useAction, type Member, type Role, type Team } from "@/api";
import {
  Badge,
  Button,
  Card,
  DataTable,
  ErrorNotice,
  FormDialog,
  IconButton,
  Name,
  Time,
} from "@/components";
import { roleLabel, ROLES } from "./api";
import { InviteDialog } from "./Invitations";
import "./teams.css";

interface Question {
  title: string;
  text: string;
  submitLabel: string;
  write: () => Promise<unknown>;
}

export function MembersCard({ team }: { team: Team }) {
  const path = `teams/${team.id}/`;
  const owner = team.role === "owner";
  const [inviting, setInviting] = useState(false);
  const [question, setQuestion] = useState<Question>();
  const change = useAction((write: Question["write"]) => write(), {
    refreshes: ["me/", `${path}members/`, `${path}activity/`],
    onSuccess: async () => {
      // Someone who has just stopped being an owner may no longer ask for the invitations.
      if ((await api.get<Team>(path)).role === "owner") await refresh(`${path}invitations/`);
      await queryClient.invalidateQueries({ queryKey: ["api", path] });
      setQuestion(undefined);
    },
  });

  function ask(next?: Question) {
    change.reset();
    setQuestion(next);
  }
  function setRole(member: Member, role: Role) {
    const write = () => api.patch(`members/${member.id}/`, { role });
    if (!member.is_me) return change.mutate(write);
    ask({
      title: "Stop being an owner?",
      text: "Only another owner can make you one again.",
      submitLabel: "Change my role",
      write,
    });
  }
  function handOver({ id, name }: Member) {
    ask({
      title: `Hand over to ${name}?`,
      text: "They become an owner, and you stay as an editor.",
      submitLabel: "Hand over",
      write: () => api.post(`${path}hand-over/`, { member: id }),
    });
  }
  function remove({ id, name }: Member) {
    ask({
      title: `Remove ${name}?`,
      text: "They lose access at once. Their work stays with the team.",
      submitLabel: "Remove",
      write: () => api.delete(`members/${id}/`),
    });
  }

  return (
    <Card
      title="Members"
      actions={
        owner && (
          <Button variant="primary" icon={UserPlus} onClick={() => setInviting(true)}>
            Invite someone
          </Button>
        )
      }
    >
      {!question && <ErrorNotice error={change.error} />}
      <DataTable<Member>
        label="Members"
        url={`${path}members/`}
        search={team.member_count > 10 ? "Search the members" : undefined}
        rowKey={(row) => row.id}
        columns={[
          {
            key: "name",
            header: "Name",
            cell: (row) => (
              <div className="teams-person">
                <Name>{row.name}</Name> {row.is_me && <Badge>You</Badge>}
                {row.email !== row.name && <div className="muted small">{row.email}</div>}
              </div>
            ),
          },
          {
            key: "role",
            header: "Role",
            cell: (row) =>
              owner ? (
                <select
                  className="teams-role"
                  aria-label={`Role of ${row.name}`}
                  value={row.role}
                  onChange={(event) => setRole(row, event.target.value as Role)}
                >
                  {ROLES.map(({ value, label }) => (
                    <option key={value} value={value}>
                      {label}
                    </option>
                  ))}
                </select>
              ) : (
                roleLabel(row.role)
              ),
          },
          { key: "joined", header: "Joined", wideOnly: true, cell: (row) => <Time value={row.created_at} /> },
          {
            key: "actions",
            header: "",
            cell: (row) =>
              owner &&
              !row.is_me && (
                <div className="teams-actions no-print">
                  <Button
                    variant="quiet"
                    size="small"
                    aria-label={`Hand over to ${row.name}`}
                    onClick={() => handOver(row)}
                  >
                    Hand over
                  </Button>
                  <IconButton icon={UserMinus} label={`Remove ${row.name}`} onClick={() => remove(row)} />
                </div>
              ),
          },
        ]}
      />
      {inviting && <InviteDialog team={team} onClose={() => setInviting(false)} />}
      {question && (
        <FormDialog
          title={question.title}
          submitLabel={question.submitLabel}
          danger
          busy={change.isPending}
          error={change.error}
          onSubmit={() => change.mutate(question.write)}
          onClose={() => ask()}
        >
          <p>{question.text}</p>
        </FormDialog>
      )}
    </Card>
  );
}
