// Bundles the console, and writes the definition of console_files(). Usage: node build.mjs FILE.cpp
import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { argv } from "node:process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { build } from "esbuild";

const HERE = dirname(fileURLToPath(import.meta.url));
const CONTENT_TYPES = new Map([
  [".html", "text/html; charset=utf-8"],
  [".js", "text/javascript; charset=utf-8"],
  [".css", "text/css; charset=utf-8"],
  [".svg", "image/svg+xml"],
]);

/**
 * A C++ expression for these bytes.
 * @param {Uint8Array} bytes
 */
function literal(bytes) {
  const text = Buffer.from(bytes)
    .toString("latin1")
    .replace(/[^ !#->@-[\]-~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return `{"${text}", ${bytes.length}}`;
}

/**
 * @param {string} name
 * @param {Uint8Array} bytes
 */
function entry(name, bytes) {
  const gzipped = gzipSync(bytes, { level: 9 });
  return `      {"${name}", "${CONTENT_TYPES.get(extname(name))}", ${literal(bytes)}, ${literal(gzipped)}},\n`;
}

const { outputFiles } = await build({
  entryPoints: ["main.tsx", "icon.svg"].map((name) => join(HERE, "src", name)),
  entryNames: "[name]-[hash]",
  outdir: "assets",
  write: false,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  jsx: "automatic",
  loader: { ".svg": "copy" },
  define: { "process.env.NODE_ENV": '"production"' },
  logLevel: "warning",
});

let index = readFileSync(join(HERE, "src", "index.html"), "utf8");
for (const { path } of outputFiles) index = index.replace(`%${extname(path).slice(1)}%`, `assets/${basename(path)}`);
const entries = [
  entry("index.html", Buffer.from(index)),
  ...outputFiles.map((file) => entry(basename(file.path), file.contents)),
];

const [, , target] = argv;
if (!target) throw new Error("name the file to write");
writeFileSync(
  target,
  `#include "http/console_files.h"

std::span<const ambit::http::ConsoleFile> ambit::http::console_files() {
  static constexpr ConsoleFile kFiles[] = {
${entries.join("")}  };
  return kFiles;
}
`,
);
