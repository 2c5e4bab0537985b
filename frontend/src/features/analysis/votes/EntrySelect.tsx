import type { ComponentProps } from "react";
import type { MatchingEntry } from "@/api";
import { truncate } from "@/lib";

type Option = Pick<MatchingEntry, "key" | "kind" | "name"> & { note?: string };

const GROUPS: [string, MatchingEntry["kind"][]][] = [
  ["Best challenger", ["rival"]],
  ["Results", ["result", "alternative"]],
  ["Saved allocations", ["uploaded", "edited"]],
  ["Simpler rules", ["baseline"]],
];

interface Props extends Pick<ComponentProps<"select">, "id" | "aria-describedby"> {
  entries: Option[];
  /** The chosen one, if a link led to a key that the list lacks. */
  current?: Option;
  value: string;
  onPick: (key: string) => void;
}

export function EntrySelect({ entries, current, value, onPick, ...select }: Props) {
  const listed = entries.some((entry) => entry.key === value);
  const text = ({ key, name, note }: Option) =>
    truncate(key.startsWith("run:") ? `${name} · ${note}` : name, 90);
  return (
    <select {...select} value={value} onChange={({ target }) => onPick(target.value)}>
      {!listed && <option value={value}>{current?.name ?? "Another allocation"}</option>}
      {GROUPS.map(([label, kinds]) => {
        const options = entries.filter((entry) => kinds.includes(entry.kind));
        return (
          options.length > 0 && (
            <optgroup key={label} label={label}>
              {options.map((entry) => (
                <option key={entry.key} value={entry.key}>
                  {text(entry)}
                </option>
              ))}
            </optgroup>
          )
        );
      })}
    </select>
  );
}
