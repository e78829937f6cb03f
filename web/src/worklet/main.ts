// The audio thread. It plays what the session has loaded and cued.

import { type Exports, instantiate, type SoundMessage, write } from "../module";

class Playback extends AudioWorkletProcessor {
  private readonly module: Exports;
  private waiting: SoundMessage | null = null;
  /** Views of the module's output. They are made again only when its memory has grown. */
  private channels: Float32Array[] = [];

  constructor({ processorOptions }: { processorOptions: { code: ArrayBuffer } }) {
    super();
    this.module = instantiate(processorOptions.code);
    this.port.onmessage = ({ data }: MessageEvent<SoundMessage>) => {
      this.waiting = { load: data.load ?? this.waiting?.load ?? null, cue: data.cue };
      this.takeMessage();
    };
  }

  /** A load is slow, so it waits for silence, and the latest cue waits with it. */
  private takeMessage(): void {
    if (!this.waiting || (this.waiting.load && !this.module.hush())) return;
    if (this.waiting.load) {
      write(this.module, this.waiting.load);
      this.module.load();
      this.port.postMessage("loaded");
    }
    write(this.module, this.waiting.cue);
    this.module.cue();
    this.waiting = null;
  }

  process(_: Float32Array[][], outputs: Float32Array[][]): boolean {
    this.takeMessage();
    const [left, right] = outputs[0] ?? [];
    if (!left || !right) return true;
    const most = this.module.max_frames();
    for (let done = 0; done < left.length; done += most) {
      const frames = Math.min(most, left.length - done);
      const at = this.module.render(frames) >>> 0;
      if (this.channels[0]?.length !== frames) {
        this.channels = [at, at + 4 * most].map(
          (start) => new Float32Array(this.module.memory.buffer, start, frames),
        );
      }
      left.set(this.channels[0]!, done);
      right.set(this.channels[1]!, done);
    }
    return true;
  }
}

registerProcessor("widthpot", Playback);
