import { Copy, FolderInput, Trash2 } from "lucide-react";
import { useState } from "react";
import { Link, useNavigate, useParams } from "react-router";
import { api, useAction, useApi, useSession, type Instance } from "@/api";
import { Button, Card, ErrorNotice, Loaded, Name } from "@/components";
import { formatDate } from "@/lib";
import { ActivityList } from "../teams/ActivityList";
import { CopyDialog, MoveDialog } from "./CopyDialog";
import { DetailsForm } from "./DetailsForm";

export default function SettingsTab() {
  const query = useApi<Instance>(`instances/${useParams().id}/`);
  return (
    <Loaded query={query}>
      {(instance) => (
        <div className="with-aside" key={instance.id}>
          <div className="stack loose">
            <Card
              title="Details"
              description={
                instance.role === "viewer" && "As a viewer, you can read these but not change them."
              }
            >
              <DetailsForm instance={instance} />
            </Card>
            <Card title="Activity">
              <ActivityList team={instance.team.id} instance={instance.id} />
            </Card>
          </div>
          <Whereabouts instance={instance} />
        </div>
      )}
    </Loaded>
  );
}

function Whereabouts({ instance }: { instance: Instance }) {
  const { id, name, team, role } = instance;
  const navigate = useNavigate();
  const [dialog, setDialog] = useState<"copy" | "move">();
  const elsewhere = useSession().data?.teams.some((other) => other.id !== team.id && other.role !== "viewer");
  const bin = useAction(() => api.delete(`instances/${id}/`), {
    onSuccess: () => navigate("/library", { state: { binned: { id, name } } }),
  });
  return (
    <Card title="Where it lives">
      <p>
        In the library of{" "}
        <Link to={`/teams/${team.id}`}>
          <Name>{team.name}</Name>
        </Link>
        , whose members can all see it. Made by <Name>{instance.author}</Name> on{" "}
        {formatDate(instance.created_at)}.
      </p>
      <div className="stack tight no-print">
        <Button icon={Copy} onClick={() => setDialog("copy")}>
          Duplicate, or copy to a team
        </Button>
        {role === "owner" && elsewhere && (
          <Button icon={FolderInput} onClick={() => setDialog("move")}>
            Move to another team
          </Button>
        )}
        {role !== "viewer" && (
          <Button variant="danger" icon={Trash2} busy={bin.isPending} onClick={() => bin.mutate()}>
            Put in the bin
          </Button>
        )}
      </div>
      <ErrorNotice error={bin.error} />
      {dialog === "copy" && <CopyDialog instance={instance} onClose={() => setDialog(undefined)} />}
      {dialog === "move" && <MoveDialog instance={instance} onClose={() => setDialog(undefined)} />}
    </Card>
  );
}
