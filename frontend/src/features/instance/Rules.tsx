/** Pins and bans: pairs that a run must use, and pairs that it must not. */
import { Ban, Pin as PinIcon, X } from "lucide-react";
import { useState } from "react";
import type { Pin, Rules } from "@/api";
import { Button, IconButton, Name, NameSearch, Term } from "@/components";

const isPair = (agent: string, job: string | null) => (pair: Pin) => pair[0] === agent && pair[1] === job;

export function hasPair(pairs: Pin[], agent: string, job: string | null): boolean {
  return pairs.some(isPair(agent, job));
}

export function withoutRule({ pins, bans }: Rules, agent: string, job: string | null): Rules {
  const other = (pair: Pin) => !isPair(agent, job)(pair);
  return { pins: pins.filter(other), bans: bans.filter(other) };
}

/** A person has one pin at most, and a pair is never both pinned and banned. */
export function withPin(rules: Rules, agent: string, job: string | null): Rules {
  const { pins, bans } = withoutRule(rules, agent, job);
  return { pins: [...pins.filter(([other]) => other !== agent), [agent, job]], bans };
}

export function withBan(rules: Rules, agent: string, job: string): Rules {
  const { pins, bans } = withoutRule(rules, agent, job);
  return { pins, bans: [...bans, [agent, job]] };
}

export function ruleText([agent, job]: Pin, kind: "pin" | "ban"): string {
  if (job === null) return `${agent} must stay unplaced`;
  return `${agent} must ${kind === "ban" ? "not " : ""}get ${job}`;
}

interface Props {
  rules: Rules;
  onChange: (rules: Rules) => void;
}

export function RuleList({ rules, onChange }: Props) {
  const all = [
    ...rules.pins.map((pair) => ["pin", pair] as const),
    ...rules.bans.map((pair) => ["ban", pair] as const),
  ];
  return (
    <ul className="instance-rules plain-list" aria-label="Pins and bans">
      {all.map(([kind, pair]) => (
        <li key={JSON.stringify(pair)}>
          {kind === "pin" ? <PinIcon aria-hidden /> : <Ban aria-hidden />}
          <span className="grow">
            <Name>{ruleText(pair, kind)}</Name>
          </span>
          <IconButton
            icon={X}
            label={`Lift the rule that ${ruleText(pair, kind)}`}
            onClick={() => onChange(withoutRule(rules, pair[0], pair[1]))}
          />
        </li>
      ))}
    </ul>
  );
}

export function RuleAdder({ version, rules, onChange }: Props & { version: string }) {
  const [agent, setAgent] = useState<string | null>(null);
  const [job, setJob] = useState<string | null>(null);
  function add(rule: typeof withBan) {
    if (agent === null || job === null) return;
    onChange(rule(rules, agent, job));
    setAgent(null);
    setJob(null);
  }
  const incomplete = agent === null || job === null;
  return (
    <fieldset>
      <legend>
        <Term name="pin">Pin</Term> or <Term name="ban" /> a pair
      </legend>
      <div className="field-pair">
        <NameSearch
          label="Person"
          url={`versions/${version}/agents/`}
          value={agent}
          onSelect={setAgent}
          onClear={() => setAgent(null)}
        />
        <NameSearch
          label="Place"
          url={`versions/${version}/jobs/`}
          value={job}
          onSelect={setJob}
          onClear={() => setJob(null)}
        />
        <Button icon={PinIcon} disabled={incomplete} onClick={() => add(withPin)}>
          Pin
        </Button>
        <Button icon={Ban} disabled={incomplete} onClick={() => add(withBan)}>
          Ban
        </Button>
      </div>
    </fieldset>
  );
}
