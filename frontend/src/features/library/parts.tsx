import { Link } from "react-router";
import { useSession, type Instance } from "@/api";
import { Badge, DeletionBadge, Name } from "@/components";
import "./library.css";

/** A filter by team, for someone who is in more than one. */
export function TeamFilter({ value, onChange }: { value: string; onChange: (team: string) => void }) {
  const teams = useSession().data?.teams ?? [];
  if (teams.length < 2 && !value) return null;
  return (
    <select
      className="library-filter"
      aria-label="Team"
      value={value}
      onChange={(event) => onChange(event.target.value)}
    >
      <option value="">All teams</option>
      {teams.map((team) => (
        <option key={team.id} value={team.id}>
          {team.name}
        </option>
      ))}
    </select>
  );
}

/** An instance’s name, description, author and tags, for a table. */
export function Entry({ instance }: { instance: Instance }) {
  const name = <Name>{instance.name}</Name>;
  return (
    <div className="library-entry">
      {instance.binned_at ? <strong>{name}</strong> : <Link to={`/instances/${instance.id}`}>{name}</Link>}
      {instance.description && <div className="library-description small">{instance.description}</div>}
      <div className="library-tags small muted">
        <span>
          <Name>{instance.team.name}</Name> · <Name>{instance.author}</Name>
        </span>
        {instance.tags.map((tag) => (
          <Badge key={tag}>{tag}</Badge>
        ))}
        <DeletionBadge at={instance.deletes_at} onlySoon />
      </div>
    </div>
  );
}
