import { Dices, Sparkles, Vote } from "lucide-react";
import { ButtonLink, Page } from "@/components";
import { useParam } from "@/lib";
import { ImportFlow } from "./ImportFlow";

export default function NewPage() {
  const [team] = useParam("team");
  const query = team ? `?team=${encodeURIComponent(team)}` : "";
  return (
    <Page
      title="New instance"
      subtitle="Bring people’s choices as you have them. You will see what was understood before anything is saved."
      crumbs={[{ to: "/library", label: "Library" }]}
      actions={
        <>
          <ButtonLink to={`/polls/new${query}`} icon={Vote}>
            Collect them with a poll
          </ButtonLink>
          <ButtonLink to={`/examples${query}`} icon={Sparkles}>
            Open an example
          </ButtonLink>
          <ButtonLink to={`/generate${query}`} icon={Dices} variant="quiet">
            Generate one
          </ButtonLink>
        </>
      }
    >
      <ImportFlow team={team || undefined} />
    </Page>
  );
}
