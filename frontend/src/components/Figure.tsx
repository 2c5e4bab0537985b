import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { useRef } from "react";
import { downloadSvg, useWidth } from "@/lib";
import { Button } from "./Button";

interface Props {
  /** The name of the downloaded file, without ".svg". */
  filename: string;
  caption?: ReactNode;
  /** One <svg role="img" aria-label="…">, or a function from the available width to one. */
  children: ReactNode | ((width: number) => ReactNode);
}

/** A picture with a caption and an SVG download. */
export function Figure({ filename, caption, children }: Props) {
  const figure = useRef<HTMLElement>(null);
  const [body, width] = useWidth();
  function download() {
    const svg = figure.current?.querySelector<SVGSVGElement>(".figure-body svg:not(.lucide)");
    if (svg) downloadSvg(svg, `${filename}.svg`);
  }
  return (
    <figure className="figure" ref={figure}>
      <div className="figure-body" ref={body}>
        {typeof children === "function" ? children(width) : children}
      </div>
      <figcaption>
        <div className="grow">{caption}</div>
        <Button
          variant="quiet"
          size="small"
          icon={Download}
          onClick={download}
          aria-label={`Download ${filename} as SVG`}
        >
          SVG
        </Button>
      </figcaption>
    </figure>
  );
}
