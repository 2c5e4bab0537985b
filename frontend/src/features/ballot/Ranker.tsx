import { ArrowDown, ArrowUp, Equal, X, type LucideIcon } from "lucide-react";
import { useLayoutEffect, useRef, useState } from "react";
import type { PollBallot, Ranking } from "@/api";
import { Segmented } from "@/components/Field";
import { ordinal } from "@/lib/format";
import { step, toggleTie, toRanking, toTiers, without, type Tiers } from "../editor/tiers";
import { Options } from "./Options";
import { nounOf } from "./words";
import "./ballot.css";

interface Props {
  ballot: PollBallot;
  list: Ranking;
  onChange: (list: Ranking) => void;
  /** "Your list", or "Their list" for an organiser. */
  title: string;
}

function ranksOf(list: Ranking): Map<string, number> {
  return new Map(toTiers(list).flatMap((tier, index) => tier.map((name) => [name, index + 1] as const)));
}

/** Tap to add, and arrange with buttons. Where it is narrow, the options and the list take turns. */
export function Ranker({ ballot, list, onChange, title }: Props) {
  const [view, setView] = useState<"options" | "list">(list.length ? "list" : "options");
  const [said, setSaid] = useState("");
  const [overflow, setOverflow] = useState(false);
  const heading = useRef<HTMLHeadingElement>(null);
  const pressed = useRef<Element | null>(null);
  const tiers = toTiers(list);
  const ranks = ranksOf(list);
  const everything = ballot.side === "person" ? "Places" : "People";

  // A row that moves in the document loses the focus, and one that is removed takes it along.
  useLayoutEffect(() => {
    const button = pressed.current;
    pressed.current = null;
    if (button instanceof HTMLElement) (button.isConnected ? button : heading.current)?.focus();
  }, [list]);

  function apply(name: string, next: Tiers) {
    const ranking = toRanking(next);
    const rank = ranksOf(ranking).get(name);
    const tied = rank && Array.isArray(ranking[rank - 1]);
    setSaid(rank ? `${name} is ${tied ? "tied " : ""}${ordinal(rank)}.` : `${name} is off the list.`);
    setOverflow(false);
    pressed.current = document.activeElement?.closest(".ballot-tools button") ?? null;
    onChange(ranking);
  }

  function toggle(name: string) {
    if (ranks.has(name)) apply(name, without(tiers, name));
    else if (ranks.size < (ballot.max_choices ?? Infinity)) apply(name, [...tiers, [name]]);
    else setOverflow(true);
  }

  return (
    <div className="ballot-ranker" data-view={view}>
      <div className="ballot-top">
        <div className="ballot-switch">
          <Segmented
            label="Show"
            value={view}
            onChange={setView}
            options={[
              { value: "options", label: everything },
              { value: "list", label: `${title} (${ranks.size})` },
            ]}
          />
        </div>
        {overflow && (
          <p className="notice tone-warn" role="alert">
            The list is full. Take one off to add another.
          </p>
        )}
      </div>
      <div className="ballot-columns">
        <section className="ballot-options stack tight">
          <h2>{everything}</h2>
          <p className="muted small">Tap them in order, best first. Tap again to take one off.</p>
          <Options options={ballot.options} noun={nounOf(ballot)} ranks={ranks} onToggle={toggle} />
        </section>
        <section className="ballot-list stack tight">
          <h2 ref={heading} tabIndex={-1}>
            {title}
          </h2>
          <p className="muted small">
            {ranks.size ? "Best first." : "Nothing is on it yet."}
            {ballot.allow_ties && ranks.size > 1 && " Use = for two that are equally good."}
          </p>
          <ol className="plain-list stack tight">
            {[...ranks].map(([name, rank]) => (
              <Entry
                key={name}
                name={name}
                rank={rank}
                tiers={tiers}
                ties={ballot.allow_ties}
                onChange={apply}
              />
            ))}
          </ol>
        </section>
      </div>
      <p className="visually-hidden" role="status">
        {said}
      </p>
    </div>
  );
}

interface EntryProps {
  name: string;
  rank: number;
  tiers: Tiers;
  ties: boolean;
  onChange: (name: string, tiers: Tiers) => void;
}

function Entry({ name, rank, tiers, ties, onChange }: EntryProps) {
  const tied = tiers[rank - 1].length > 1;
  const tool = (Icon: LucideIcon, label: string, next: (() => Tiers) | false, on?: boolean) => (
    // Not `disabled`, which would drop the keyboard’s focus when a row reaches the end.
    <button
      type="button"
      className="button quiet"
      aria-label={label}
      title={label}
      aria-disabled={!next}
      aria-pressed={on}
      onClick={() => next && onChange(name, next())}
    >
      <Icon aria-hidden />
    </button>
  );
  return (
    <li className="ballot-entry">
      <span className="ballot-rank">
        {tied && "="}
        {rank}
      </span>
      <bdi className="ballot-name">{name}</bdi>
      <span className="ballot-tools">
        {tool(ArrowUp, `Move ${name} up`, (tied || rank > 1) && (() => step(tiers, name, -1)))}
        {tool(ArrowDown, `Move ${name} down`, (tied || rank < tiers.length) && (() => step(tiers, name, 1)))}
        {(ties || tied) &&
          tool(
            Equal,
            `Tie ${name} with the one ${rank === 1 && !tied ? "below" : "above"}`,
            (tied || tiers.length > 1) && (() => toggleTie(tiers, name)),
            tied,
          )}
        {tool(X, `Remove ${name}`, () => without(tiers, name))}
      </span>
    </li>
  );
}
