import { useInstance } from "./api";
import { ListsCard } from "./ListsCard";
import { RunCard } from "./RunForm";
import { RunsCard } from "./RunsCard";
import { VersionsCard } from "./VersionsCard";

export default function OverviewTab() {
  const { instance, canEdit } = useInstance();
  return (
    <>
      {instance.description && <p className="instance-description">{instance.description}</p>}
      <div className={canEdit ? "instance-overview" : "stack loose"}>
        {canEdit && <RunCard />}
        <div className="stack loose">
          <RunsCard />
          <VersionsCard />
          <ListsCard />
        </div>
      </div>
    </>
  );
}
