// The browser's copy of the plugin's data folder: each key is a path in it.

import { createStore, entries, promisifyRequest } from "idb-keyval";
import type { Bytes } from "../module";

/** No bytes remove the file. */
export type Change = [key: string, bytes: Bytes | null];

export class Storage {
  /** Everything, so that results can be exported also where the browser keeps nothing. */
  readonly files = new Map<string, Bytes>();
  private readonly unsaved = new Map<string, Bytes | null>();
  private readonly store = createStore("widthpot", "files");
  private readonly tabs = new BroadcastChannel("widthpot");
  private wasRead = false;

  constructor(onOtherTab: (changes: Change[]) => void) {
    this.tabs.onmessage = ({ data }: MessageEvent<Change[]>) => {
      this.remember(data);
      onOtherTab(data);
    };
  }

  get isWorking(): boolean {
    return this.wasRead && this.unsaved.size === 0;
  }

  async read(): Promise<Change[]> {
    try {
      this.remember(await entries<string, Bytes>(this.store));
      this.wasRead = true;
    } catch {
      // `isWorking` reports it.
    }
    return [...this.files];
  }

  /** All changes are kept or none. What could not be kept is tried again with the next ones. */
  async write(changes: Change[]): Promise<void> {
    this.remember(changes);
    // Settings that could not be read must not give way to the defaults.
    for (const [key, bytes] of changes)
      if (this.wasRead || key !== "settings.json") this.unsaved.set(key, bytes);
    try {
      await this.store("readwrite", (store) => {
        for (const [key, bytes] of this.unsaved) void (bytes ? store.put(bytes, key) : store.delete(key));
        return promisifyRequest(store.transaction);
      });
      this.unsaved.clear();
    } catch {
      // `isWorking` reports it.
    }
    this.tabs.postMessage(changes);
  }

  private remember(changes: Change[]): void {
    for (const [key, bytes] of changes) void (bytes ? this.files.set(key, bytes) : this.files.delete(key));
  }
}
