import { PencilLine, Upload } from "lucide-react";
import { useState } from "react";
import type { MatchingEntry } from "@/api";
import { Button } from "@/components";
import type { Scope } from "../api";
import { EditDialog } from "./EditDialog";
import { UploadDialog } from "./UploadDialog";

interface Props {
  /** Under an instance, which is where allocations are saved. */
  scope: Scope;
  entries: MatchingEntry[];
  versionNames: string[];
  /** The allocation that editing starts from. */
  base: string;
  onSaved?: (key: string) => void;
}

/** Bring an allocation of one's own, or make one by hand. */
export function AllocationActions({ scope, entries, versionNames, base, onSaved }: Props) {
  const [open, setOpen] = useState<"upload" | "edit" | null>(null);
  const dialog = {
    scope,
    onClose: () => setOpen(null),
    onSaved: ({ key }: MatchingEntry) => {
      setOpen(null);
      onSaved?.(key);
    },
  };
  const start = entries.some(({ key }) => key === base) ? base : entries[0].key;
  return (
    <>
      <Button size="small" icon={Upload} onClick={() => setOpen("upload")}>
        Upload an allocation
      </Button>
      <Button size="small" icon={PencilLine} onClick={() => setOpen("edit")}>
        Edit one by hand
      </Button>
      {open === "upload" && <UploadDialog {...dialog} />}
      {open === "edit" && (
        <EditDialog {...dialog} entries={entries} start={start} versionNames={versionNames} />
      )}
    </>
  );
}
