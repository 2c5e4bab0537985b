import { Megaphone } from "lucide-react";
import { useApi, type Paged, type PollRow, type Run } from "@/api";
import { ButtonLink } from "@/components";

/** On a result whose lists came from a poll, the way to publish it there. */
export function PublishLink({ run }: { run: Run }) {
  const poll = useApi<Paged<PollRow>>("polls/", { instance: run.instance, page_size: 1 }).data?.results[0];
  if (!poll) return null;
  return (
    <ButtonLink to={`/polls/${poll.id}?publish=${run.id}`} icon={Megaphone}>
      Publish…
    </ButtonLink>
  );
}
