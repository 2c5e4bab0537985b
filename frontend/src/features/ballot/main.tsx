/**
 * The participant’s page, which is an entry of its own so that a phone loads little. In this folder, import single
 * files, not `@/components`, `@/lib` or `@/api`, which bring the router, the tables and the query cache.
 */
import "@/styles/index.css";

import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { BallotPage } from "./BallotPage";

// Opening another person’s link in this tab changes only the fragment.
addEventListener("hashchange", () => location.reload());

createRoot(document.getElementById("root")!).render(
  <StrictMode>
    <BallotPage token={/[\w-]+/.exec(location.hash)?.[0] ?? "missing"} />
  </StrictMode>,
);
