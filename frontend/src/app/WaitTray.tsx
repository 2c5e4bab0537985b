import { CircleAlert, LoaderCircle } from "lucide-react";
import { useWaits, type Wait } from "@/api";
import { Button } from "@/components";
import { plural, useSecondsSince } from "@/lib";

/** What the workers are doing for this tab. It stays in its corner from page to page. */
export function WaitTray() {
  return (
    <section className="wait-tray no-print" aria-label="Work in progress">
      {useWaits().map((wait) => (
        <WaitCard key={wait.id} wait={wait} />
      ))}
    </section>
  );
}

function WaitCard({ wait }: { wait: Wait }) {
  const seconds = useSecondsSince(wait.since);
  return (
    <div className={wait.failed ? "wait tone-bad" : "wait"}>
      {wait.failed ? <CircleAlert aria-hidden /> : <LoaderCircle className="spin" aria-hidden />}
      <div className="grow">
        <div role={wait.failed ? "alert" : "status"}>
          <strong>{wait.label}</strong>
          <p className="small">{wait.message}</p>
        </div>
        {!wait.failed && <p className="muted small number">{plural(seconds + 1, "second")} so far</p>}
      </div>
      <Button size="small" onClick={wait.end}>
        {wait.failed ? "Dismiss" : "Cancel"}
      </Button>
    </div>
  );
}
