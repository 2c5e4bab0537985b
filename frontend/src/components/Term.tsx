import { useEffect, useId, useState, type CSSProperties, type ReactNode, type SyntheticEvent } from "react";
import { GLOSSARY, glossaryUrl } from "@/lib";

type Props = { children?: ReactNode } & (
  { name: string; definition?: never } | { name?: never; definition: string }
);

/** A word that shows its meaning on hover, focus or touch: from the glossary by `name`, or a `definition` of its own. */
export function Term({ name, definition, children }: Props) {
  const id = useId();
  const [position, setPosition] = useState<CSSProperties | null>(null);
  const hide = () => setPosition(null);

  useEffect(() => {
    if (!position) return;
    const close = () => setPosition(null);
    addEventListener("scroll", close, true);
    return () => removeEventListener("scroll", close, true);
  }, [position]);

  function show(event: SyntheticEvent) {
    const word = event.currentTarget.getBoundingClientRect();
    const left = Math.max(8, Math.min(word.left, document.documentElement.clientWidth - 328));
    setPosition(
      word.bottom + 190 < innerHeight
        ? { left, top: word.bottom + 4 }
        : { left, bottom: innerHeight - word.top + 4 },
    );
  }
  return (
    <span
      onMouseLeave={hide}
      onBlur={(event) => event.currentTarget.contains(event.relatedTarget) || hide()}
      onKeyDown={(event) => event.key === "Escape" && hide()}
    >
      <button
        type="button"
        className="term"
        aria-describedby={id}
        onMouseEnter={show}
        onFocus={show}
        onClick={show}
      >
        {children ?? name}
      </button>
      {position && (
        // Safari gives a clicked link no focus, so the word must keep it, or the link would vanish under the click.
        <span className="definition" style={position} onMouseDown={(event) => event.preventDefault()}>
          <span id={id} role="tooltip">
            {name ? GLOSSARY.get(name) : definition}
          </span>
          {name && (
            <a href={glossaryUrl(name)} target="_blank">
              More in the manual
            </a>
          )}
        </span>
      )}
    </span>
  );
}
