import type { ReadSlot } from "@/api";
import { Button, Card, Name, Table } from "@/components";

interface Props {
  slots: ReadSlot[];
  disabled: boolean;
  onUndo: () => void;
}

/** What was read for each time slot of a file. */
export function SlotsCard({ slots, disabled, onUndo }: Props) {
  return (
    <Card
      title="Time slots"
      description={slots.length > 0 && "Each is saved as a version. The preview below is of the first."}
      actions={
        <Button size="small" disabled={disabled} onClick={onUndo}>
          Read only one
        </Button>
      }
    >
      {slots.length > 0 && (
        <Table
          label="Time slots"
          rows={slots}
          columns={[
            { key: "name", header: "Time slot", cell: ({ name }) => <Name>{name}</Name> },
            { key: "summary", header: "What was read", cell: ({ summary }) => <Name>{summary}</Name> },
          ]}
        />
      )}
    </Card>
  );
}
