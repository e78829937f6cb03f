// The WebAssembly module's exports, as binding/src/exports.rs describes them.

export interface Exports {
  memory: WebAssembly.Memory;
  input(length: number): number;
  request(jsonLength: number): number;
  output(index: number): number;
  output_length(index: number): number;
  load(): void;
  cue(): void;
  hush(): number;
  render(frames: number): number;
  max_frames(): number;
}

export type Bytes = Uint8Array<ArrayBuffer>;

/** For the worklet. It answers each one that has a load with a message of its own. */
export interface SoundMessage {
  load: Bytes | null;
  cue: Bytes;
}

export function instantiate(code: BufferSource): Exports {
  return new WebAssembly.Instance(new WebAssembly.Module(code)).exports as unknown as Exports;
}

/** Puts the parts into the module's input, one after the other. */
export function write(module: Exports, ...parts: Uint8Array[]): void {
  let at = module.input(parts.reduce((sum, part) => sum + part.length, 0)) >>> 0;
  for (const part of parts) {
    new Uint8Array(module.memory.buffer).set(part, at);
    at += part.length;
  }
}
