import { Ban, Check, TrendingDown } from "lucide-react";
import { Badge } from "@/components";
import { formatNumber } from "@/lib";
import type { Cell } from "../api";

export function CellBadge({ cell }: { cell: Cell }) {
  if (!cell.feasible) return <Badge icon={Ban}>Not feasible</Badge>;
  if (cell.popular)
    return (
      <Badge tone="good" icon={Check}>
        Popular
      </Badge>
    );
  return (
    <Badge tone="warn" icon={TrendingDown}>
      Beaten by {formatNumber(cell.margin ?? 0)}
    </Badge>
  );
}
