import { ChevronDown, type LucideIcon } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { Button } from "./Button";

interface MenuProps {
  label: ReactNode;
  icon?: LucideIcon;
  variant?: "primary" | "quiet";
  size?: "small";
  /** Plain links and buttons. */
  children: ReactNode;
}

/** A button that drops down a list of links and actions. */
export function Menu({ label, children, ...look }: MenuProps) {
  const root = useRef<HTMLDivElement>(null);
  const [side, setSide] = useState<"from-start" | "from-end" | null>(null);

  useEffect(() => {
    if (!side) return;
    const leave = (event: Event) => root.current?.contains(event.target as Node) || setSide(null);
    document.addEventListener("pointerdown", leave);
    document.addEventListener("focusin", leave);
    return () => {
      document.removeEventListener("pointerdown", leave);
      document.removeEventListener("focusin", leave);
    };
  }, [side]);

  function close() {
    setSide(null);
    root.current?.querySelector("button")?.focus();
  }
  function open(button: HTMLElement) {
    setSide(button.getBoundingClientRect().right < innerWidth * 0.6 ? "from-start" : "from-end");
  }
  return (
    <div className="menu" ref={root} onKeyDown={(event) => event.key === "Escape" && close()}>
      <Button
        {...look}
        aria-expanded={side !== null}
        onClick={(event) => (side ? close() : open(event.currentTarget))}
      >
        {label}
        <ChevronDown aria-hidden />
      </Button>
      <div className={`popup ${side ?? ""}`} hidden={!side} onClick={close}>
        {children}
      </div>
    </div>
  );
}
