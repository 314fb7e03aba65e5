// node gltf.mjs NODE_MODULES FILE: prints the report of Khronos's validator.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const [modules, file] = process.argv.slice(2);
const validator = createRequire(import.meta.url)(`${modules}/gltf-validator`);
console.log(JSON.stringify(await validator.validateBytes(new Uint8Array(readFileSync(file)))));
