import { Inbox } from "lucide-react";
import type { Goal } from "@/api";
import { Card, Empty, Name, Segmented } from "@/components";
import { formatNumber, ordinal, truncate, useParam } from "@/lib";
import "./analysis.css";

/** The version chosen in the URL, counted from 1. */
export function useVersionNumber(count: number, fallback = 1): [number, (number: number) => void] {
  const [text, set] = useParam("version");
  const number = Math.trunc(Number(text));
  return [number >= 1 && number <= count ? number : fallback, (next) => set(String(next))];
}

interface PickerProps {
  names: string[];
  value: number;
  onChange: (number: number) => void;
  label?: string;
}

export function VersionPicker({ names, value, onChange, label = "Version" }: PickerProps) {
  if (names.length < 2) return null;
  const options = names.map((name, index) => ({ value: String(index + 1), label: truncate(name, 40) }));
  if (names.length <= 4 && names.join("").length <= 36) {
    return (
      <Segmented label={label} value={String(value)} options={options} onChange={(next) => onChange(+next)} />
    );
  }
  return (
    <select
      className="analysis-select"
      aria-label={label}
      value={value}
      onChange={({ target }) => onChange(+target.value)}
    >
      {options.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

export function NameOr({ name, otherwise }: { name: string | null; otherwise: string }) {
  return name === null ? <span className="muted">{otherwise}</span> : <Name>{name}</Name>;
}

/** The first few names, separated by commas. */
export function NameList({
  names,
  otherwise = "none",
  most = 5,
}: {
  names: string[];
  otherwise?: string;
  most?: number;
}) {
  if (names.length === 0) return <span className="muted">{otherwise}</span>;
  return (
    <span>
      {names.slice(0, most).map((name, index) => (
        <span key={name}>
          {index > 0 && ", "}
          <Name>{name}</Name>
        </span>
      ))}
      {names.length > most && <span className="muted"> and {formatNumber(names.length - most)} more</span>}
    </span>
  );
}

export function rankText(rank: number | null, otherwise = "none"): string {
  return rank === null ? otherwise : ordinal(rank);
}

export function signed(number: number): string {
  return number > 0 ? `+${number}` : number < 0 ? `−${-number}` : "0";
}

export function NoAllocation({ goal }: { goal: Goal }) {
  return (
    <Card>
      <Empty
        icon={Inbox}
        title={goal === "lottery" ? "Nothing has been drawn" : "This run found no allocation"}
      >
        There is nothing to explain yet. The result says why.
      </Empty>
    </Card>
  );
}
