import { CalendarClock } from "lucide-react";
import { useState } from "react";
import { api, useAction, useApi, type Deletion, type Paged, type Team } from "@/api";
import { Button, Card, Field, FormDialog, Loaded, ManualLink, Name, Time } from "@/components";
import { formatNumber, plural } from "@/lib";
import { TEAMS } from "./api";
import "./teams.css";

const TIMES = new Map([
  [30, "30 days"],
  [90, "90 days"],
  [183, "6 months"],
  [365, "a year"],
  [730, "2 years"],
  [1826, "5 years"],
]);
const SHOWN = 5;

function timeText(days: number): string {
  return TIMES.get(days) ?? plural(days, "day");
}

/** How long the team keeps its instances, and which go next. */
export function RetentionCard({ team }: { team: Team }) {
  const [open, setOpen] = useState(false);
  const days = team.retention_days;
  return (
    <Card
      title="Retention time"
      description={
        days
          ? `An instance or a poll is deleted for good ${timeText(days)} after its last change.`
          : "Instances and polls hold people’s names, and are kept until you delete them."
      }
    >
      <div className="stack tight">
        {days && <NextDeletions team={team} days={days} />}
        {team.role === "owner" && (
          <Button icon={CalendarClock} onClick={() => setOpen(true)}>
            {days ? "Change the time" : "Set a time"}
          </Button>
        )}
      </div>
      {open && <RetentionDialog team={team} onClose={() => setOpen(false)} />}
    </Card>
  );
}

function RetentionDialog({ team, onClose }: { team: Team; onClose: () => void }) {
  const [days, setDays] = useState(team.retention_days);
  const save = useAction(() => api.put(`teams/${team.id}/retention/`, { days }), {
    refreshes: [...TEAMS, "instances/", "bin/", "polls/"],
    onSuccess: onClose,
  });
  const choices = new Set(TIMES.keys());
  if (team.retention_days) choices.add(team.retention_days);
  return (
    <FormDialog
      title="Retention time"
      submitLabel="Save"
      busy={save.isPending}
      error={save.error}
      onSubmit={save.mutate}
      onClose={onClose}
    >
      <Field
        label="Delete an instance for good"
        hint={
          <>
            Its runs and share links go with it, and it does not pass through the bin. Polls go too. The team
            gets <ManualLink to="teams#retention-time">a week’s notice</ManualLink>.
          </>
        }
      >
        <select value={days ?? ""} onChange={({ target }) => setDays(Number(target.value) || null)}>
          <option value="">Never</option>
          {[...choices].map((choice) => (
            <option key={choice} value={choice}>
              Once unchanged for {timeText(choice)}
            </option>
          ))}
        </select>
      </Field>
      {days && <NextDeletions team={team} days={days} />}
    </FormDialog>
  );
}

function NextDeletions({ team, days }: { team: Team; days: number }) {
  const query = useApi<Paged<Deletion>>(`teams/${team.id}/retention/`, { days, page_size: SHOWN });
  return (
    <Loaded query={query}>
      {({ count, results }) =>
        count > 0 && (
          <section className="small" aria-live="polite">
            <strong>Next to be deleted</strong>
            <ul className="plain-list team-deletions">
              {results.map((row) => (
                <li key={row.id}>
                  <Name>{row.name}</Name> <Time value={row.deletes_at} />
                </li>
              ))}
              {count > SHOWN && <li className="muted">and {formatNumber(count - SHOWN)} more</li>}
            </ul>
          </section>
        )
      }
    </Loaded>
  );
}
