import { useState } from "react";
import type { Repair, RepairCount } from "@/api";
import { Button, Card, DataTable, Name } from "@/components";
import { formatNumber } from "@/lib";
import { sentence } from "./Outcome";

interface Props {
  url: string;
  counts: RepairCount[];
  manyFiles: boolean;
  revision?: number;
  /** Take a near match as meant. */
  onSame?: (pair: [string, string]) => void;
}

export function RepairsCard({ url, counts, manyFiles, revision, onSame }: Props) {
  const [chosen, setChosen] = useState("");
  if (counts.length === 0) return null;
  const kind = counts.some((one) => one.kind === chosen) ? chosen : "";
  const total = counts.reduce((sum, { count }) => sum + count, 0);
  return (
    <Card
      title="Repairs"
      description="What was mended or left out, with its row. Your file itself is not changed."
    >
      {counts.length > 1 && (
        <div className="row" role="group" aria-label="Kind of repair">
          {[{ kind: "", label: "All", count: total }, ...counts].map((one) => (
            <Button
              key={one.kind}
              size="small"
              className="import-kind"
              aria-pressed={one.kind === kind}
              onClick={() => setChosen(one.kind)}
            >
              {one.label} <strong>{formatNumber(one.count)}</strong>
            </Button>
          ))}
        </div>
      )}
      <DataTable<Repair>
        label="Repairs"
        url={url}
        params={{ kind, revision }}
        pageSize={8}
        search={total > 8 ? "Search repairs" : undefined}
        columns={[
          { key: "line", header: "Row", cell: ({ line }) => line ?? "" },
          {
            key: "message",
            header: "What happened",
            cell: ({ message, place, suggestion }) => (
              <div className="import-repair">
                {sentence(message)}
                {(manyFiles || place.includes(", sheet ")) && (
                  <span className="field-hint">
                    <Name>{place}</Name>
                  </span>
                )}
                {suggestion && onSame && (
                  <Button size="small" onClick={() => onSame(suggestion)}>
                    Yes, it means “{suggestion[1]}”
                  </Button>
                )}
              </div>
            ),
          },
        ]}
      />
    </Card>
  );
}
