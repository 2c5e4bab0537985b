import { useState } from "react";
import { useNavigate } from "react-router";
import { api, ApiError, useAction, useSession, type Instance } from "@/api";
import { Field, FormDialog } from "@/components";
import { LIBRARY } from "./api";

interface Props {
  instance: Instance;
  onClose: () => void;
}

function useWritableTeams() {
  return useSession().data?.teams.filter(({ role }) => role !== "viewer") ?? [];
}

export function CopyDialog({ instance, onClose }: Props) {
  const navigate = useNavigate();
  const teams = useWritableTeams();
  const [team, setTeam] = useState(instance.role === "viewer" ? teams[0]?.id : instance.team.id);
  const [name, setName] = useState("");
  const copy = useAction(() => api.post<Instance>(`instances/${instance.id}/copy/`, { team, name }), {
    refreshes: LIBRARY,
    onSuccess: ({ id }) => navigate(`/instances/${id}`),
  });
  return (
    <FormDialog
      title={`Copy “${instance.name}”`}
      submitLabel="Make the copy"
      busy={copy.isPending}
      error={copy.error}
      onSubmit={copy.mutate}
      onClose={onClose}
    >
      <p className="muted">The copy has every version and uploaded file, and no runs.</p>
      <Field label="Name of the copy">
        <input
          value={name}
          maxLength={200}
          placeholder={team === instance.team.id ? `${instance.name} (copy)` : instance.name}
          onChange={(event) => setName(event.target.value)}
        />
      </Field>
      <TeamField teams={teams} value={team} onChange={setTeam} />
    </FormDialog>
  );
}

export function MoveDialog({ instance, onClose }: Props) {
  const teams = useWritableTeams().filter(({ id }) => id !== instance.team.id);
  const [team, setTeam] = useState(teams[0]?.id);
  const move = useAction(
    (with_linked: boolean) => api.post(`instances/${instance.id}/move/`, { team, with_linked }),
    {
      refreshes: LIBRARY,
      onSuccess: onClose,
    },
  );
  const linked = move.error instanceof ApiError && move.error.code === "linked";
  return (
    <FormDialog
      title={`Move “${instance.name}”`}
      submitLabel={linked ? "Move them all" : "Move it"}
      busy={move.isPending}
      error={move.error}
      onSubmit={() => move.mutate(linked)}
      onClose={onClose}
    >
      <p className="muted">
        Its runs, comments and share links go with it. Members of “{instance.team.name}” lose sight of it,
        unless they are in the other team too.
      </p>
      <TeamField teams={teams} value={team} onChange={setTeam} />
    </FormDialog>
  );
}

function TeamField(props: {
  teams: { id: string; name: string }[];
  value: string;
  onChange: (team: string) => void;
}) {
  return (
    <Field label="To the team">
      <select required value={props.value} onChange={(event) => props.onChange(event.target.value)}>
        {props.teams.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </select>
    </Field>
  );
}
