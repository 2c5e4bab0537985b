import { useState } from "react";
import { useNavigate } from "react-router";
import {
  api,
  queryClient,
  refresh,
  useAction,
  useSession,
  type Model,
  type ReadingSummary,
  type Upload,
} from "@/api";
import { Button, Card, ErrorNotice, Field, ModelQuestions } from "@/components";
import { PASTED } from "./api";

/** The instance that gets a new version, and its latest one. */
export interface Target {
  instance: string;
  latest: string;
}

interface Props {
  upload: Upload;
  summary: ReadingSummary;
  target?: Target;
  blocked: boolean;
  unread: boolean;
  onModel: (model: Model | undefined) => void;
  onSaved: () => void;
}

export function SaveCard({ upload, summary, target, blocked, unread, onModel, onSaved }: Props) {
  const navigate = useNavigate();
  const teams = (useSession().data?.teams ?? []).filter(({ role }) => role !== "viewer");
  const [typedName, setName] = useState<string | null>(null);
  const [chosenModel, setModel] = useState<Model | null>(null);
  const [team, setTeam] = useState(upload.team);

  const file = upload.files.find(({ role }) => role === "preferences")?.name ?? "";
  const name = typedName ?? (target || file === PASTED.preferences ? "" : file.replace(/\.\w+$/, ""));
  const bothRank = summary.model === "two-sided" || Boolean(upload.options.model);
  let unavailable: string | undefined;
  if (!summary.has_rankings) unavailable = "Add the places’ own rankings first.";
  else if (summary.group_count > 0 && !bothRank)
    unavailable = "Each supervisor with a limit needs one ranking.";
  const model =
    chosenModel === null || (chosenModel === "two-sided" && unavailable) ? summary.model : chosenModel;

  /** Where both sides rank, minimums and weights were left out. Another model must read the files again. */
  function chooseModel(next: Model) {
    setModel(bothRank ? null : next);
    if (bothRank) onModel(next === "two-sided" ? undefined : next);
  }

  const slots = upload.report?.slots?.length ?? 0;
  const details = target ? { version_name: name } : { name, model, team };
  const save = useAction(
    () => api.post<Upload>(`uploads/${upload.id}/save/`, { ...details, revision: upload.revision }),
    {
      onSuccess: async ({ instance, version }) => {
        onSaved();
        await refresh("instances/");
        const changes = target ? `/differences?from=${target.latest}&to=${version}` : "";
        await navigate(`/instances/${instance}${slots ? `?slots=${slots}` : changes}`, { replace: true });
        queryClient.removeQueries({ queryKey: ["api", `uploads/${upload.id}/`] });
      },
    },
  );

  return (
    <Card
      className="import-save"
      title={target && !slots ? "Save as a new version" : "Save"}
      description={target && !slots && "You will then see who changed what."}
    >
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          save.mutate();
        }}
      >
        {!(target && slots) && (
          <Field label={target ? "Version name" : "Name"}>
            <input
              value={name}
              maxLength={200}
              placeholder={target ? "After the deadline" : "Final-year projects"}
              onChange={(event) => setName(event.target.value)}
            />
          </Field>
        )}
        {!target && teams.length > 1 && (
          <Field label="Team">
            <select value={team} onChange={(event) => setTeam(event.target.value)}>
              {teams.map((one) => (
                <option key={one.id} value={one.id}>
                  {one.name}
                </option>
              ))}
            </select>
          </Field>
        )}
        {!target && <ModelQuestions value={model} onChange={chooseModel} twoSidedUnavailable={unavailable} />}
        <ErrorNotice error={save.error} />
        {unread && <p className="field-error">The text above has changed. Read it again first.</p>}
        <Button type="submit" variant="primary" busy={save.isPending} disabled={blocked || unread}>
          {target ? `Save the version${slots ? "s" : ""}` : "Create the instance"}
        </Button>
      </form>
    </Card>
  );
}
