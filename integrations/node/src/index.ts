export { Ambit } from "./client.js";
export { unstored, visitor } from "./entities.js";
export { AmbitError } from "./error.js";
export type * from "./types/changes.js";
export type * from "./types/questions.js";
export type * from "./types/answers.js";
export type { Settings } from "./settings.js";
