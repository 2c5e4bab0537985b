import { useAction, type Participant, type Poll, type PollProgress } from "@/api";

export type Side = Participant["side"];

/** The routes whose answers change with a poll. */
export const POLLS = ["polls/"];

export interface PollProps {
  poll: Poll;
}

export function canEdit(poll: Poll): boolean {
  return poll.role !== "viewer";
}

export function isClosed({ state }: Poll): boolean {
  return state === "closed" || state === "ranking";
}

export function slotsOf({ rounds }: Poll): string[] {
  return rounds?.slots ?? [];
}

export function progressOf(poll: Poll, side: Side): PollProgress {
  return side === "person" ? poll.people_progress : poll.supervisor_progress;
}

/** How often to read again: soon while mail is going out, and now and then while answers may come in. */
export function paceOf(poll: Poll | undefined): number | false {
  if (!poll) return false;
  if (poll.people_progress.mail_queued + poll.supervisor_progress.mail_queued > 0) return 1000;
  return poll.state === "closed" && poll.closed_at ? false : 5000;
}

/** A write to a poll. */
export function usePollAction<Result, Input = void>(
  write: (input: Input) => Promise<Result>,
  onSuccess?: (result: Result) => unknown,
) {
  return useAction(write, { refreshes: POLLS, onSuccess });
}

export function ownTimeZone(): string {
  return Intl.DateTimeFormat().resolvedOptions().timeZone;
}

/** On the poll’s own clock. */
export function pollTime(iso: string, timeZone: string): string {
  const time = new Date(iso).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short", timeZone });
  return timeZone === ownTimeZone() ? time : `${time} (${timeZone})`;
}
