import { Lock } from "lucide-react";
import { Empty } from "@/components";
import { useInstance } from "@/features/instance/api";
import { ImportFlow } from "./ImportFlow";

export default function UploadTab() {
  const { instance, versions, canEdit } = useInstance();
  if (!canEdit) {
    return (
      <Empty icon={Lock} title="Only editors can add a version">
        Ask an owner of the team for that role.
      </Empty>
    );
  }
  return <ImportFlow target={{ instance: instance.id, latest: versions[versions.length - 1].id }} />;
}
