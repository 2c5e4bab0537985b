import { CopyButton } from "@/components";
import "./teams.css";

/** A link or token that is shown once. */
export function Secret({ label, value }: { label: string; value: string }) {
  return (
    <div className="row">
      <input
        className="teams-secret"
        aria-label={label}
        readOnly
        value={value}
        onFocus={(event) => event.target.select()}
      />
      <CopyButton text={value} />
    </div>
  );
}
