import { api } from "@/api";
import { FormDialog } from "@/components";
import { usePollAction, type PollProps } from "./api";
import { RosterInput } from "./RosterInput";
import { useRoster, type RosterKind } from "./useRoster";

export function AddDialog({ poll, kind, onClose }: PollProps & { kind: RosterKind; onClose: () => void }) {
  const source = useRoster(kind);
  const { places, supervisors, people } = source.roster ?? {};
  const add = usePollAction(
    () => api.post(`polls/${poll.id}/${kind}/`, kind === "places" ? { places, supervisors } : { people }),
    onClose,
  );
  return (
    <FormDialog
      wide
      title={`Add ${kind}`}
      submitLabel="Add"
      busy={add.isPending || source.busy}
      error={add.error}
      onSubmit={() => source.ready && add.mutate()}
      onClose={onClose}
    >
      <RosterInput source={source} />
    </FormDialog>
  );
}
