import { CircleAlert, CircleCheck, Info, TriangleAlert, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

export type Tone = "neutral" | "info" | "good" | "warn" | "bad";

const ICONS: Record<Tone, LucideIcon> = {
  neutral: Info,
  info: Info,
  good: CircleCheck,
  warn: TriangleAlert,
  bad: CircleAlert,
};

interface ToneProps {
  tone?: Tone;
  icon?: LucideIcon;
  children?: ReactNode;
}

export function Badge({ tone = "neutral", icon: Icon, children }: ToneProps) {
  return (
    <span className={`badge tone-${tone}`}>
      {Icon && <Icon aria-hidden />}
      {children}
    </span>
  );
}

export function Notice({ tone = "info", icon, title, children }: ToneProps & { title?: ReactNode }) {
  const Icon = icon ?? ICONS[tone];
  return (
    <div className={`notice tone-${tone}`} role={tone === "bad" ? "alert" : "status"}>
      <Icon aria-hidden />
      <div className="notice-body">
        {title && <strong>{title}</strong>}
        {children && <div>{children}</div>}
      </div>
    </div>
  );
}

/** The answer in one sentence, at the top of a view; the children explain it. */
export function Verdict({ tone = "good", icon, sentence, children }: ToneProps & { sentence: ReactNode }) {
  const Icon = icon ?? ICONS[tone];
  return (
    <section className={`verdict tone-${tone}`}>
      <Icon aria-hidden />
      <div className="stack tight grow">
        <h2 className="sentence">{sentence}</h2>
        {children}
      </div>
    </section>
  );
}

/** A row of headline figures. */
export function Stats({ items }: { items: { label: ReactNode; value: ReactNode; note?: ReactNode }[] }) {
  return (
    <dl className="stats">
      {items.map(({ label, value, note }, index) => (
        <div className="stat" key={index}>
          <dt>{label}</dt>
          <dd className="stat-value">{value}</dd>
          {note && <dd className="muted small">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}
