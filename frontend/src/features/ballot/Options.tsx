import { Plus } from "lucide-react";
import { useDeferredValue, useState } from "react";
import type { BallotOption } from "@/api";
import { SearchBox } from "@/components/Field";
import { formatNumber, ordinal, plural } from "@/lib/format";

const PAGE = 40;
const SEARCH_FROM = 8;
const SHORT_TEXT = 180;

interface Props {
  options: BallotOption[];
  noun: string;
  ranks: Map<string, number>;
  /** Left out where they can only be read. */
  onToggle?: (name: string) => void;
}

function folded(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** All that can be ranked, to search, read about and tap. */
export function Options({ options, noun, ranks, onToggle }: Props) {
  const [search, setSearch] = useState("");
  const [limit, setLimit] = useState(PAGE);
  const words = folded(useDeferredValue(search)).split(/\s+/).filter(Boolean);
  const found = options.filter(({ name, supervisor, description }) =>
    words.every((word) => folded(`${name} ${supervisor} ${description}`).includes(word)),
  );
  return (
    <div className="stack tight">
      {options.length >= SEARCH_FROM && (
        <div>
          <SearchBox label={`Search ${plural(options.length, noun)}`} value={search} onChange={setSearch} />
        </div>
      )}
      <p className={found.length ? "visually-hidden" : "muted"} role="status">
        {words.length > 0 &&
          (found.length ? `${plural(found.length, noun)} found.` : "Nothing matches that.")}
        {options.length === 0 && "There is nothing for you to rank."}
      </p>
      <ul className="plain-list stack tight">
        {found.slice(0, limit).map((option) => (
          <Option key={option.name} option={option} rank={ranks.get(option.name)} onToggle={onToggle} />
        ))}
      </ul>
      {found.length > limit && (
        <button type="button" className="button large" onClick={() => setLimit(limit + 2 * PAGE)}>
          Show more ({formatNumber(found.length - limit)} left)
        </button>
      )}
    </div>
  );
}

function Option({
  option,
  rank,
  onToggle,
}: { option: BallotOption; rank?: number } & Pick<Props, "onToggle">) {
  const { name, description, capacity, slots, supervisor } = option;
  const seats = slots
    ? slots.map(({ slot, seats }) => `${slot}: ${plural(seats, "seat")}`)
    : [capacity !== null && plural(capacity, "seat")];
  const facts = [supervisor !== name && supervisor, ...seats].filter(Boolean);
  const title = (
    <span className="grow">
      <bdi className="ballot-name">{name}</bdi> <span className="ballot-facts">{facts.join(" · ")}</span>
    </span>
  );
  return (
    <li className="ballot-option">
      {onToggle ? (
        <button
          type="button"
          className="ballot-pick"
          aria-pressed={rank !== undefined}
          onClick={() => onToggle(name)}
        >
          {title}
          <span className="ballot-rank" aria-hidden>
            {rank ?? <Plus />}
          </span>
          {rank && <span className="visually-hidden">, {ordinal(rank)} choice</span>}
        </button>
      ) : (
        <div className="ballot-pick">{title}</div>
      )}
      {description.length > SHORT_TEXT ? (
        <details className="ballot-about">
          <summary>
            Read about it<span className="visually-hidden">: {name}</span>
          </summary>
          <p dir="auto">{description}</p>
        </details>
      ) : (
        description && (
          <p className="ballot-about" dir="auto">
            {description}
          </p>
        )
      )}
    </li>
  );
}
