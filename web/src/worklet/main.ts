// The audio thread. It plays what the session has loaded and cued.

import { type Exports, instantiate, type SoundMessage, write } from "../module";

class Playback extends AudioWorkletProcessor {
  private readonly module: Exports;
  private readonly waiting: SoundMessage[] = [];
  /** Views of the module's output. They are made again only when its memory has grown. */
  private channels: Float32Array[] = [];

  constructor({ processorOptions }: { processorOptions: { code: ArrayBuffer } }) {
    super();
    this.module = instantiate(processorOptions.code);
    this.port.onmessage = ({ data }: MessageEvent<SoundMessage>) => {
      // A load makes all that came before it obsolete.
      if (data.kind === "load") this.waiting.length = 0;
      this.waiting.push(data);
      this.takeMessages();
    };
  }

  /** A load is slow, so it waits for silence, and later cues wait for it. */
  private takeMessages(): void {
    for (
      let next = this.waiting[0];
      next && (next.kind === "cue" || this.module.hush());
      next = this.waiting[0]
    ) {
      write(this.module, next.bytes);
      this.module[next.kind]();
      this.waiting.shift();
      if (next.kind === "load") this.port.postMessage("loaded");
    }
  }

  process(_: Float32Array[][], outputs: Float32Array[][]): boolean {
    this.takeMessages();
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

registerProcessor("widthpot", Playback as unknown as AudioWorkletProcessorConstructor);
