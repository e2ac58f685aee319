// Bundles both pages into the folder that Maven packs into the jar.
import { cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const outdir = "../../../target/generated-resources/webroot";

rmSync(outdir, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: [
    { in: "src/meeting/main.ts", out: "meeting" },
    { in: "src/operator/main.ts", out: "operator" },
    { in: "styles/meeting.css", out: "meeting" },
    { in: "styles/operator.css", out: "operator" },
  ],
  outdir,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  legalComments: "none",
  banner: { js: "/* GPL-3.0-or-later. Bundled libraries: see licenses.txt beside this file. */" },
  metafile: true,
  logLevel: "warning",
});
cpSync("pages", outdir, { recursive: true });
writeFileSync(`${outdir}/licenses.txt`, notices(Object.keys(metafile.inputs)));

/** The licence of every package that went into a bundle. */
function notices(inputs) {
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  return [...folders]
    .sort()
    .map((folder) => {
      const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
      const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
      return `${name} ${version}\n\n${readFileSync(`${folder}/${file}`, "utf8").trim()}\n`;
    })
    .join("\n\n");
}
