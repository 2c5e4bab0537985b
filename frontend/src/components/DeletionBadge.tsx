import { CalendarClock } from "lucide-react";
import { useState } from "react";
import { Badge } from "./Notice";
import { Time } from "./Text";

const SOON = 30 * 86_400_000;

/** When the team’s retention time will delete something. With `onlySoon`, a distant date is not shown. */
export function DeletionBadge({ at, onlySoon = false }: { at: string | null; onlySoon?: boolean }) {
  const [now] = useState(Date.now);
  if (at === null) return null;
  const soon = Date.parse(at) - now < SOON;
  if (onlySoon && !soon) return null;
  return (
    <Badge tone={soon ? "warn" : "neutral"} icon={CalendarClock}>
      <span>
        To be deleted <Time value={at} />
      </span>
    </Badge>
  );
}
