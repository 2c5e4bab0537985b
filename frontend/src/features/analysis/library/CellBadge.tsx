import { Ban, Check, TrendingDown } from "lucide-react";
import type { MatrixCell } from "@/api";
import { Badge } from "@/components";
import { formatNumber } from "@/lib";

export function CellBadge({ cell }: { cell: MatrixCell }) {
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
