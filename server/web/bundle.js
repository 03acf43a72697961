// Turns src/ and public/ in the current folder into dist/, the files that the program serves. CMake runs it.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const outlineCredit = `The map's outline is Natural Earth (naturalearthdata.com), 1:50m countries, in the public domain,
as packed by world-atlas. The libraries below are part of these pages.`;

/**
 * The licence and notice files of an installed package, under its name and version.
 * @param {string} folder
 * @returns {string}
 */
function notice(folder) {
  const manifest = /** @type {unknown} */ (JSON.parse(readFileSync(`${folder}/package.json`, "utf8")));
  const { name, version } = /** @type {{name: string, version: string}} */ (manifest);
  const files = readdirSync(folder).filter((file) =>
    /^(licen[cs]e|notice)|^swagger-ui-bundle.*LICENSE/i.test(file),
  );
  if (files.length === 0) throw new Error(`${name} is bundled but has no licence file`);
  return [
    `${name} ${version}`,
    ...files.map((file) => readFileSync(`${folder}/${file}`, "utf8").trim()),
  ].join("\n\n");
}

const { metafile } = await build({
  entryPoints: { app: "src/main.tsx", docs: "src/docs/main.ts" },
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  legalComments: "none",
  banner: { js: "/*! Licences: licenses.txt, beside this file. */" },
  metafile: true,
  tsconfigRaw: { compilerOptions: { jsx: "react-jsx", jsxImportSource: "preact" } },
});
cpSync("public", "dist", { recursive: true });
cpSync("node_modules/world-atlas/countries-50m.json", "dist/outline.json");

const bundled = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
);
const notices = [...new Set(["node_modules/world-atlas", ...bundled])].sort().map(notice);
writeFileSync("dist/licenses.txt", `${[outlineCredit, ...notices].join(`\n\n${"-".repeat(80)}\n\n`)}\n`);

for (const file of readdirSync("dist"))
  writeFileSync(`dist/${file}.gz`, gzipSync(readFileSync(`dist/${file}`)));
