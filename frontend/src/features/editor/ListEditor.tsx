import {
  closestCenter,
  DndContext,
  PointerSensor,
  useDraggable,
  useDroppable,
  useSensor,
  useSensors,
  type DragEndEvent,
} from "@dnd-kit/core";
import { ArrowDown, ArrowUp, Equal, GripVertical, X } from "lucide-react";
import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from "react";
import type { Ranking } from "@/api";
import { IconButton, Name, NameSearch, Pager } from "@/components";
import { ordinal } from "@/lib";
import {
  placeBefore,
  sameRanking,
  step,
  tieWith,
  toggleTie,
  toRanking,
  toTiers,
  without,
  type Tiers,
} from "./tiers";

const PAGE_SIZE = 40;
const SILENT = {
  onDragStart: () => undefined,
  onDragOver: () => undefined,
  onDragEnd: () => undefined,
  onDragCancel: () => undefined,
};
const INSTRUCTIONS =
  "The up and down arrows move it, the equals key ties or unties it, and Delete removes it.";

interface Props {
  label: string;
  list: Ranking;
  onChange: (list: Ranking) => void;
  /** Where the names that can be added come from, and what one is called. */
  names: { url: string; unsaved: { name: string }[] };
  noun: string;
  badges?: (name: string) => ReactNode;
  actions?: (name: string) => ReactNode;
}

/** Reorder and tie a ranked list, by dragging, by buttons or from the keyboard. */
export function ListEditor({ label, list, onChange, names, noun, badges, actions }: Props) {
  const tiers = toTiers(list);
  const entries = tiers.flatMap((tier, index) => tier.map((name, position) => ({ name, index, position })));
  const [wantedPage, setPage] = useState(1);
  const page = Math.min(wantedPage, Math.ceil(entries.length / PAGE_SIZE) || 1);
  const [focus, setFocus] = useState<{ name: string } | null>(null);
  const [announcement, announce] = useState("");
  const sensors = useSensors(useSensor(PointerSensor, { activationConstraint: { distance: 4 } }));
  const root = useRef<HTMLDivElement>(null);

  useEffect(() => {
    if (!focus) return;
    const handles = [...(root.current?.querySelectorAll<HTMLElement>("[data-handle]") ?? [])];
    (
      handles.find((handle) => handle.dataset.handle === focus.name) ?? root.current?.querySelector("input")
    )?.focus();
  }, [focus]);

  function reveal(name: string, among: Tiers) {
    const wanted = Math.floor(among.flat().indexOf(name) / PAGE_SIZE) + 1;
    if (wanted === page) return;
    setPage(wanted);
    setFocus({ name });
  }

  function change(name: string, next: Tiers) {
    const ranking = toRanking(next);
    if (sameRanking(ranking, list)) return;
    onChange(ranking);
    const rank = toTiers(ranking).findIndex((tier) => tier.includes(name)) + 1;
    if (rank) {
      announce(`${name} is now ${Array.isArray(ranking[rank - 1]) ? "tied at " : ""}rank ${rank}`);
      reveal(name, next);
    } else {
      const listed = tiers.flat();
      announce(`${name} is removed`);
      setFocus({ name: listed[listed.indexOf(name) + 1] ?? listed.at(-2) });
    }
  }

  function drop({ active, over }: DragEndEvent) {
    const target = over?.data.current as Target | undefined;
    const name = active.data.current?.name as string;
    if (target) change(name, (target.tie ? tieWith : placeBefore)(tiers, name, target.index));
  }

  function add(name: string) {
    if (!tiers.flat().includes(name)) return change(name, [...tiers, [name]]);
    reveal(name, tiers);
    setFocus({ name });
  }

  return (
    <div className="stack" ref={root}>
      {entries.length === 0 && <p className="muted">This list is empty.</p>}
      <DndContext
        sensors={sensors}
        collisionDetection={closestCenter}
        onDragEnd={drop}
        accessibility={{ announcements: SILENT, screenReaderInstructions: { draggable: INSTRUCTIONS } }}
      >
        <ol className="editor-list plain-list" aria-label={label}>
          {entries.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE).map((entry) => (
            <Row
              key={entry.name}
              {...entry}
              tiers={tiers}
              onChange={(next) => change(entry.name, next)}
              badges={badges?.(entry.name)}
              actions={actions?.(entry.name)}
            />
          ))}
        </ol>
      </DndContext>
      <Pager page={page} pageSize={PAGE_SIZE} count={entries.length} onPage={setPage} />
      <div className="row">
        <NameSearch
          {...names}
          label={entries.length > PAGE_SIZE ? `Add or find a ${noun}` : `Add a ${noun}`}
          onSelect={add}
        />
      </div>
      <p className="muted small no-print">
        Drag a handle between two rows to reorder, or onto a row to tie. With a handle focused, <kbd>↑</kbd>{" "}
        <kbd>↓</kbd> move, <kbd>=</kbd> ties and <kbd>Delete</kbd> removes.
      </p>
      <div className="visually-hidden" role="status">
        {announcement}
      </div>
    </div>
  );
}

interface Target {
  index: number;
  tie: boolean;
}

function DropZone({ id, className, target }: { id: string; className: string; target: Target }) {
  const { setNodeRef, isOver } = useDroppable({ id: `${className} ${id}`, data: target });
  return <div ref={setNodeRef} className={`editor-zone ${className}`} data-over={isOver || undefined} />;
}

interface RowProps {
  name: string;
  index: number;
  position: number;
  tiers: Tiers;
  onChange: (tiers: Tiers) => void;
  badges: ReactNode;
  actions: ReactNode;
}

function Row({ name, index, position, tiers, onChange, badges, actions }: RowProps) {
  const { setNodeRef, listeners, attributes, transform, isDragging } = useDraggable({
    id: `name ${name}`,
    data: { name },
  });
  const tied = tiers[index].length > 1;
  const lastTier = index === tiers.length - 1;
  const up = () => onChange(step(tiers, name, -1));
  const down = () => onChange(step(tiers, name, 1));
  const tie = () => onChange(toggleTie(tiers, name));
  const remove = () => onChange(without(tiers, name));

  function onKeyDown(event: KeyboardEvent) {
    const move = new Map([
      ["ArrowUp", up],
      ["ArrowDown", down],
      ["=", tie],
      ["Delete", remove],
      ["Backspace", remove],
    ]).get(event.key);
    if (!move || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    move();
  }

  return (
    <li className="editor-row" data-tied={tied || undefined} data-continues={position > 0 || undefined}>
      {position === 0 && <DropZone id={name} className="above" target={{ index, tie: false }} />}
      <DropZone id={name} className="onto" target={{ index, tie: true }} />
      {lastTier && position === tiers[index].length - 1 && (
        <DropZone id={name} className="below" target={{ index: index + 1, tie: false }} />
      )}
      <span className="editor-rank" aria-hidden>
        {position === 0 ? ordinal(index + 1) : "="}
      </span>
      <div
        ref={setNodeRef}
        className="editor-entry"
        data-dragging={isDragging || undefined}
        style={{ translate: transform ? `0 ${transform.y}px` : undefined }}
      >
        <IconButton
          icon={GripVertical}
          label={`${name}, ${tied ? "tied at " : ""}rank ${index + 1}`}
          data-handle={name}
          aria-describedby={attributes["aria-describedby"]}
          {...listeners}
          onKeyDown={onKeyDown}
        />
        <span className="editor-name">
          <Name>{name}</Name>
          {badges}
        </span>
        <span className="editor-actions">
          <IconButton
            icon={ArrowUp}
            label={`Move ${name} up`}
            aria-disabled={index === 0 && !tied}
            onClick={up}
          />
          <IconButton
            icon={ArrowDown}
            label={`Move ${name} down`}
            aria-disabled={lastTier && !tied}
            onClick={down}
          />
          <IconButton
            icon={Equal}
            label={`Tie ${name}`}
            aria-pressed={tied}
            aria-disabled={!tied && tiers.length === 1}
            onClick={tie}
          />
          {actions}
          <IconButton icon={X} label={`Remove ${name}`} onClick={remove} />
        </span>
      </div>
    </li>
  );
}
