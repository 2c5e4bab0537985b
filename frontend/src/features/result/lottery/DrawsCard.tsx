import { Dices } from "lucide-react";
import { useState } from "react";
import { api, useAction, type Draw, type Result, type ResultLottery, type Run } from "@/api";
import {
  Badge,
  Button,
  Card,
  Field,
  FormDialog,
  ManualLink,
  Name,
  Notice,
  Table,
  type Column,
} from "@/components";
import { formatDate, formatNumber, plural } from "@/lib";

/** Every draw from the lottery, and for an editor the way to make one. `run` is absent under a link. */
export function DrawsCard({ result, lottery, run }: { result: Result; lottery: ResultLottery; run?: Run }) {
  const { draws, other_draw_count: others } = result;
  const [asking, setAsking] = useState(false);
  return (
    <Card
      title={draws.length > 1 ? `Drawn ${formatNumber(draws.length)} times` : "The draw"}
      description={
        <>
          {draws.length
            ? "Every draw is kept, and anyone can check that its seed gives its allocation."
            : "It is still to come. Share the chances first if you like: the draw cannot change them."}{" "}
          <ManualLink to="draws">How a draw works</ManualLink>
        </>
      }
      actions={
        run?.can_edit && (
          <Button variant={draws.length ? undefined : "primary"} icon={Dices} onClick={() => setAsking(true)}>
            {draws.length ? "Draw again" : "Draw"}
          </Button>
        )
      }
    >
      {draws.length > 0 && <Table label="Draws" rows={draws} columns={columns(result, lottery)} />}
      {others > 0 && (
        <Notice tone="warn">Other runs on these lists have had {plural(others, "draw")} too.</Notice>
      )}
      {asking && run && <DrawDialog run={run} again={draws.length > 0} onClose={() => setAsking(false)} />}
    </Card>
  );
}

function columns({ draws, names_hidden }: Result, lottery: ResultLottery): Column<Draw>[] {
  return [
    {
      key: "number",
      header: "Draw",
      cell: ({ number }) => (
        <>
          {number} {draws.length > 1 && number === draws.length && <Badge tone="info">Shown</Badge>}
        </>
      ),
    },
    { key: "seed", header: "Seed", cell: ({ seed }) => <Name>{seed}</Name> },
    {
      key: "made",
      header: names_hidden ? "When" : "When, and by whom",
      cell: ({ created_at, author }) => (
        <span className="result-byline">
          {formatDate(created_at)} <span className="muted">{author}</span>
        </span>
      ),
    },
    {
      key: "ticket",
      header: "Ticket",
      align: "end",
      wideOnly: true,
      cell: ({ ticket }) => formatNumber(ticket),
    },
    {
      key: "allocation",
      header: "Allocation",
      align: "end",
      wideOnly: true,
      cell: ({ allocation }) =>
        `${formatNumber(allocation + 1)} of ${formatNumber(lottery.allocation_count)}`,
    },
  ];
}

function DrawDialog({ run, again, onClose }: { run: Run; again: boolean; onClose: () => void }) {
  const [seed, setSeed] = useState("");
  const draw = useAction(() => api.post<Draw>(`runs/${run.id}/draws/`, { seed }), {
    refreshes: ["runs/", "instances/", "versions/"],
    onSuccess: onClose,
  });
  return (
    <FormDialog
      title={again ? "Draw again?" : "Draw the allocation"}
      submitLabel="Draw"
      onSubmit={() => draw.mutate()}
      onClose={onClose}
      busy={draw.isPending}
      error={draw.error}
    >
      {again && (
        <Notice tone="warn">
          The new draw replaces the allocation. The chances are fair only if you keep the first.
        </Notice>
      )}
      <Field
        label="Seed"
        hint="Type a number that nobody could know beforehand, such as one announced in public. Leave it empty for a random one."
      >
        <input
          value={seed}
          maxLength={200}
          placeholder="Random"
          autoComplete="off"
          onChange={({ target }) => setSeed(target.value)}
        />
      </Field>
      <p className="muted">
        A draw cannot be taken back. Its seed and time show on this result and on every link to it.
      </p>
    </FormDialog>
  );
}
