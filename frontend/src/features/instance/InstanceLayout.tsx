import { Outlet, useParams } from "react-router";
import { useApi, type Instance, type Paged, type Version } from "@/api";
import { instanceTabs, tabLinks } from "@/app/registry";
import { Badge, DeletionBadge, Loaded, Page, Tabs } from "@/components";
import { plural } from "@/lib";
import type { InstanceContext } from "./api";
import "./instance.css";

export default function InstanceLayout() {
  const path = `instances/${encodeURIComponent(useParams().id ?? "")}/`;
  // Never from an old cache: the views below start their forms from what they first see.
  const instance = useApi<Instance>(path, {}, { gcTime: 0 });
  const versions = useApi<Paged<Version>>(
    `${path}versions/`,
    { ordering: "-number", page_size: 1000 },
    { gcTime: 0 },
  );
  return (
    <Loaded query={instance}>
      {(instance) => (
        <Loaded query={versions}>
          {({ results }) => (
            <Frame
              key={instance.id}
              instance={instance}
              versions={results.toReversed()}
              canEdit={instance.role !== "viewer"}
            />
          )}
        </Loaded>
      )}
    </Loaded>
  );
}

function Frame(context: InstanceContext) {
  const { instance, canEdit } = context;
  const tabs = instanceTabs.filter((tab) => canEdit || !tab.editors);
  const facts = [
    plural(instance.agent_count, "person"),
    plural(instance.job_count, "place"),
    plural(instance.version_count, "version"),
  ];
  return (
    <Page
      title={instance.name}
      crumbs={[
        { to: "/library", label: "Library" },
        { to: `/library?team=${instance.team.id}`, label: instance.team.name },
      ]}
      subtitle={
        <div className="row">
          <span>{facts.join(" · ")}</span>
          {instance.tags.map((tag) => (
            <Badge key={tag}>{tag}</Badge>
          ))}
          <DeletionBadge at={instance.deletes_at} />
          {!canEdit && <Badge tone="info">View only</Badge>}
        </div>
      }
    >
      <Tabs label="Views of this instance" tabs={tabLinks(`/instances/${instance.id}`, tabs)} />
      <Outlet context={context} />
    </Page>
  );
}
