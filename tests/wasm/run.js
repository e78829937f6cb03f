// Usage: node run.js MODULE INDEX. Writes the bytes that the module's `work` gives.
const [path, index] = process.argv.slice(2);
const compiled = new WebAssembly.Module(require("node:fs").readFileSync(path));

// With no imports to give it, a module that needs any fails here.
const { work, memory } = new WebAssembly.Instance(compiled, {}).exports;
const address = work(Number(index));
const length = new DataView(memory.buffer).getUint32(address, true);
process.stdout.write(Buffer.from(memory.buffer, address + 4, length));

// Rust puts the stack first in memory. It grows down, and traps when it runs out.
const stack = new Uint8Array(memory.buffer, 0, 1 << 20);
const used = stack.length - stack.findIndex((byte) => byte !== 0);
console.error(`${Math.ceil(used / 1024)} of 1024 KiB of stack`);
