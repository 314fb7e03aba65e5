// node usd.mjs NODE_MODULES FILE...: prints what TinyUSDZ reads in each file, as JSON.
// Its package is built for browsers alone, so it runs in a headless Chromium, on a page that holds all it needs.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { pathToFileURL } from "node:url";

const [modules, ...files] = process.argv.slice(2);
const embedded = (file) => `Uint8Array.from(atob("${readFileSync(file, "base64")}"), (c) => c.charCodeAt(0))`;

// Runs in the page. Nothing in it waits, so it is done before the page counts as loaded.
async function readAll(start, wasm, contents) {
  const usd = await start({
    instantiateWasm: (imports, ready) => ready(new WebAssembly.Instance(new WebAssembly.Module(wasm), imports)),
  });
  return contents.map((bytes) => {
    const [layer, stage] = [new usd.TinyUSDZLoaderNative(), new usd.TinyUSDZLoaderNative()];
    if (!layer.loadAsLayerFromBinary(bytes, "shot.usda") || !stage.loadFromBinary(bytes, "shot.usda"))
      return { error: layer.error() + stage.error() };
    return { error: "", text: layer.layerToString(), meshes: stage.numMeshes() };
  });
}

const folder = mkdtempSync(`${tmpdir()}/usd-`);
try {
  writeFileSync(`${folder}/page.html`, `<meta charset="utf-8"><body><script type="module">
    ${readFileSync(`${modules}/tinyusdz/tinyusdz.js`, "utf8")}
    const read = await (${readAll})(Module, ${embedded(`${modules}/tinyusdz/tinyusdz.wasm`)}, [${files.map(embedded)}])
      .catch((problem) => [{ error: String(problem) }]);
    document.body.textContent = encodeURIComponent(JSON.stringify(read));
  </script>`);
  const page = execFileSync("chromium", [
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", `--user-data-dir=${folder}/profile`,
    ...(process.getuid() === 0 ? ["--no-sandbox"] : []), "--dump-dom", pathToFileURL(`${folder}/page.html`).href,
  ], { encoding: "utf8", maxBuffer: 1e9, stdio: ["ignore", "pipe", "pipe"] });
  console.log(decodeURIComponent(page.match(/<body>([^<]*)<\/body>/)[1]));
} finally {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
