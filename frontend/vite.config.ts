import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  base: "/static/app/",
  plugins: [react()],
  resolve: { alias: { "@": "/src" } },
  build: {
    outDir: "../robustpop_site/static/app",
    emptyOutDir: true,
    // The content security policy allows no data: URLs.
    assetsInlineLimit: 0,
    // One stylesheet under a fixed name, which the server's own pages link to as well.
    cssCodeSplit: false,
    // The first browsers with light-dark(), which print and SVG export rely on.
    cssTarget: ["chrome123", "firefox120", "safari17.5"],
    reportCompressedSize: false,
    rolldownOptions: {
      input: ["index.html", "ballot.html"],
      output: {
        assetFileNames: ({ names }) =>
          names.some((name) => name.endsWith(".css")) ? "site.css" : "assets/[name]-[hash][extname]",
      },
    },
  },
});
