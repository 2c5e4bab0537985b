const PAINT = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
  "opacity",
  "paint-order",
];
const TYPE = ["font-family", "font-size", "font-weight", "font-style", "text-anchor", "dominant-baseline"];

export function downloadBlob(blob: Blob, filename: string) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = filename;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

/** Save a picture as a file that stands alone: light colours, with the stylesheet's part written in. */
export function downloadSvg(svg: SVGSVGElement, filename: string) {
  const originals = [svg, ...svg.querySelectorAll("*")];
  const copy = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  for (const { name, value } of svg.attributes) if (name !== "style") copy.setAttribute(name, value);
  copy.append(...[...svg.childNodes].map((node) => node.cloneNode(true)));
  const copies = [copy, ...copy.querySelectorAll("*")];

  svg.style.colorScheme = "light";
  svg.style.color = "var(--ink)";
  originals.forEach((original, index) => {
    const style = getComputedStyle(original);
    const properties = original instanceof SVGTextContentElement ? [...PAINT, ...TYPE] : PAINT;
    copies[index].removeAttribute("style");
    copies[index].removeAttribute("class");
    for (const name of properties) copies[index].setAttribute(name, style.getPropertyValue(name));
  });
  svg.style.removeProperty("color-scheme");
  svg.style.removeProperty("color");

  const box = svg.viewBox.baseVal.width
    ? svg.viewBox.baseVal
    : new DOMRect(0, 0, svg.clientWidth, svg.clientHeight);
  const backdrop = document.createElementNS(copy.namespaceURI, "rect");
  for (const side of ["x", "y", "width", "height"] as const) backdrop.setAttribute(side, String(box[side]));
  backdrop.setAttribute("fill", "#fff");
  copy.prepend(backdrop);
  copy.setAttribute("width", String(box.width));
  copy.setAttribute("height", String(box.height));
  downloadBlob(new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" }), filename);
}
