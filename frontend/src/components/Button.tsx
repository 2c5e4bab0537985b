import { Check, Copy, LoaderCircle, type LucideIcon } from "lucide-react";
import { useEffect, useState, type ComponentProps } from "react";
import { Link, type LinkProps } from "react-router";

interface Look {
  variant?: "primary" | "danger" | "quiet";
  size?: "small" | "large";
  icon?: LucideIcon;
}

function classes(...names: (string | undefined)[]): string {
  return ["button", ...names].filter(Boolean).join(" ");
}

export function Button({
  variant,
  size,
  icon: Icon,
  busy,
  disabled,
  className,
  children,
  ...rest
}: Look & { busy?: boolean } & ComponentProps<"button">) {
  return (
    <button type="button" className={classes(variant, size, className)} disabled={disabled || busy} {...rest}>
      {busy ? <LoaderCircle className="spin" aria-hidden /> : Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

/** A link to another page of the application that looks like a button. */
export function ButtonLink({ variant, size, icon: Icon, className, children, ...rest }: Look & LinkProps) {
  return (
    <Link className={classes(variant, size, className)} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </Link>
  );
}

export function IconButton({
  label,
  ...rest
}: { label: string; icon: LucideIcon } & ComponentProps<typeof Button>) {
  return <Button variant="quiet" className="icon-only" aria-label={label} title={label} {...rest} />;
}

export function CopyButton({ text, label = "Copy" }: { text: string; label?: string }) {
  const [outcome, setOutcome] = useState<"Copied" | "Copy it by hand" | null>(null);
  useEffect(() => {
    const timer = setTimeout(() => setOutcome(null), 2500);
    return () => clearTimeout(timer);
  }, [outcome]);

  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome("Copied");
    } catch {
      setOutcome("Copy it by hand");
    }
  }
  return (
    <Button icon={outcome === "Copied" ? Check : Copy} onClick={copy} aria-live="polite">
      {outcome ?? label}
    </Button>
  );
}
