/**
 * Writes src/api/schema.d.ts from the server's OpenAPI description.
 *
 * Only `tsc` reads that file. Vite drops types unread, so a wheel builds without Django.
 */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import openapiTS, { astToString } from "openapi-typescript";

const root = join(import.meta.dirname, "..");
const command = "manage.py spectacular --settings robustpop_site.test_settings --format openapi-json";
const text = execFileSync("python", command.split(" "), {
  cwd: root,
  encoding: "utf8",
  maxBuffer: Infinity,
  stdio: ["ignore", "pipe", "inherit"],
});

// OpenAPI 3.0 cannot say that a pair's two items differ in type, so the server says it in an extension.
const schema = JSON.parse(text, (_, value) =>
  value?.["x-prefixItems"] ? { type: "array", prefixItems: value["x-prefixItems"] } : value,
);
const types = await openapiTS(schema, {
  arrayLength: true,
  defaultNonNullable: false,
  rootTypes: true,
  rootTypesNoSchemaPrefix: true,
});
writeFileSync(join(root, "frontend/src/api/schema.d.ts"), astToString(types));
