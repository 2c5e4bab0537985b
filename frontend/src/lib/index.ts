export * from "./clock";
export * from "./download";
export * from "./format";
export * from "./glossary";
export * from "./hooks";
export * from "./labels";
