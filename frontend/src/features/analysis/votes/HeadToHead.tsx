import { ArrowLeftRight } from "lucide-react";
import type { ReactNode } from "react";
import { useApi, type HeadToHead, type MatchingEntry } from "@/api";
import { Card, Field, IconButton, Loaded, VoteMark } from "@/components";
import { useSetParams } from "@/lib";
import { SETTLED, type Scope } from "../api";
import { ChainsCard } from "./ChainsCard";
import { EntrySelect } from "./EntrySelect";
import { Tallies, VoteVerdict } from "./Tallies";
import { VotersCard } from "./VotersCard";

interface Props {
  scope: Scope;
  entries: MatchingEntry[];
  versionNames: string[];
  matching: string;
  rival: string;
  actions?: ReactNode;
}

/** Pick any two allocations, and see the vote between them in every version. */
export function HeadToHead({ scope, entries, versionNames, matching, rival, actions }: Props) {
  const setParams = useSetParams();
  const pair: Scope = { ...scope, params: { ...scope.params, matching, rival } };
  const query = useApi<HeadToHead>(`${scope.path}votes/`, pair.params, SETTLED);
  const rivals = versionNames.map((name, index) => ({
    key: `rival:${index + 1}`,
    kind: "rival" as const,
    name: versionNames.length > 1 ? `Strongest rival (${name})` : "Strongest rival",
  }));
  const choose = (changes: Record<string, string>) =>
    setParams({ matching, rival, version: null, show: null, chains: null, ...changes });
  return (
    <>
      <Card>
        <div className="analysis-pair">
          <Field label={<VoteMark side="for">Allocation</VoteMark>} hint={query.data?.matching.note}>
            <EntrySelect
              entries={entries}
              current={query.data?.matching}
              value={matching}
              onPick={(key) => choose({ matching: key })}
            />
          </Field>
          <IconButton
            icon={ArrowLeftRight}
            label="Swap the two sides"
            disabled={rival.startsWith("rival:")}
            onClick={() => choose({ matching: rival, rival: matching })}
          />
          <Field label={<VoteMark side="against">Against</VoteMark>} hint={query.data?.rival.note}>
            <EntrySelect
              entries={[...rivals, ...entries]}
              current={query.data?.rival}
              value={rival}
              onPick={(key) => choose({ rival: key })}
            />
          </Field>
        </div>
        {actions && <div className="row no-print">{actions}</div>}
      </Card>
      <Loaded query={query} label="Counting the votes…">
        {(votes) => (
          <>
            <VoteVerdict votes={votes} />
            <Tallies votes={votes} />
            {votes.moved > 0 && (
              <>
                <VotersCard scope={pair} votes={votes} />
                <ChainsCard scope={pair} votes={votes} />
              </>
            )}
          </>
        )}
      </Loaded>
    </>
  );
}
