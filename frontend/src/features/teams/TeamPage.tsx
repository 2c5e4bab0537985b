import { Library, LogOut, Pencil, Trash2 } from "lucide-react";
import { useState } from "react";
import { useNavigate, useParams } from "react-router";
import { api, useAction, useApi, type Team } from "@/api";
import { Button, ButtonLink, Card, FormDialog, Loaded, Page } from "@/components";
import { plural } from "@/lib";
import { ActivityList } from "./ActivityList";
import { TEAMS } from "./api";
import { ArchiveCard } from "./ArchiveCard";
import { OpenInvitations } from "./Invitations";
import { MembersCard } from "./MembersCard";
import { NameDialog } from "./NameDialog";
import { RetentionCard } from "./RetentionCard";

export default function TeamPage() {
  const query = useApi<Team>(`teams/${useParams().id}/`);
  return (
    <Loaded query={query}>
      {(team) => (
        <Page
          key={team.id}
          title={team.name}
          crumbs={[{ to: "/teams", label: "Teams" }]}
          subtitle={`${plural(team.member_count, "member")} and ${plural(team.instance_count, "instance")}. You are ${team.role === "viewer" ? "a" : "an"} ${team.role}.`}
          actions={
            <ButtonLink to={`/library?team=${team.id}`} icon={Library}>
              Open its library
            </ButtonLink>
          }
        >
          <div className="with-aside">
            <div className="stack loose">
              <MembersCard team={team} />
              {team.role === "owner" && <OpenInvitations team={team} />}
              <Card title="Activity">
                <ActivityList team={team.id} />
              </Card>
            </div>
            <div className="stack loose no-print">
              {team.role !== "viewer" && <ArchiveCard team={team} />}
              <RetentionCard team={team} />
              <Manage team={team} />
            </div>
          </div>
        </Page>
      )}
    </Loaded>
  );
}

function Manage({ team }: { team: Team }) {
  const path = `teams/${team.id}/`;
  const navigate = useNavigate();
  const [dialog, setDialog] = useState<"rename" | "leave" | "delete">();
  const rename = useAction((name: string) => api.patch(path, { name }), {
    refreshes: TEAMS,
    onSuccess: () => setDialog(undefined),
  });
  const end = useAction(() => (dialog === "leave" ? api.post(`${path}leave/`) : api.delete(path)), {
    refreshes: ["me/"],
    onSuccess: () => navigate("/teams"),
  });
  function close() {
    end.reset();
    setDialog(undefined);
  }
  const ending = {
    danger: true,
    busy: end.isPending,
    error: end.error,
    onSubmit: end.mutate,
    onClose: close,
  };

  return (
    <Card title="This team">
      <div className="stack tight">
        {team.role === "owner" && (
          <Button icon={Pencil} onClick={() => setDialog("rename")}>
            Rename
          </Button>
        )}
        {team.member_count > 1 && (
          <Button icon={LogOut} onClick={() => setDialog("leave")}>
            Leave the team
          </Button>
        )}
        {team.role === "owner" && !team.personal && (
          <Button variant="danger" icon={Trash2} onClick={() => setDialog("delete")}>
            Delete the team
          </Button>
        )}
      </div>
      {dialog === "rename" && (
        <NameDialog
          title="Rename the team"
          label="Team name"
          submitLabel="Save"
          initial={team.name}
          action={rename}
          onClose={close}
        />
      )}
      <FormDialog open={dialog === "leave"} title={`Leave “${team.name}”?`} submitLabel="Leave" {...ending}>
        <p>Your work stays with the team. You will need a new invitation to come back.</p>
      </FormDialog>
      <FormDialog
        open={dialog === "delete"}
        title={`Delete “${team.name}”?`}
        submitLabel="Delete"
        {...ending}
      >
        <p>Its library and its bin must be empty. Its member list and activity are deleted for good.</p>
      </FormDialog>
    </Card>
  );
}
