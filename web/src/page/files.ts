// Files that the user brings and takes away.

import { unzipSync, zipSync } from "fflate";
import type { Bytes } from "../module";
import type { TextFile } from "../protocol";
import type { Trainer } from "./trainer";

/** For all the logs of one drop, unpacked. A round takes about 5 kB. */
const MOST_BYTES = 100e6;
const isHidden = (path: string) => /(^|\/)(\.|__MACOSX\/)/.test(path);

function save(name: string, content: Blob): void {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(content),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function saveText({ name, text }: TextFile, type = "text/csv"): void {
  save(name, new Blob([text], { type }));
}

export function saveZip(name: string, files: Record<string, Bytes>): void {
  save(name, new Blob([zipSync(files)], { type: "application/zip" }));
}

/** Reads logs, and ZIP files of them as a learning platform hands them out. */
export async function readLogs(trainer: Trainer, type: "Import" | "HandedIn", files: File[]): Promise<void> {
  const skipped: string[] = [];
  let room = MOST_BYTES;
  const fits = (name: string, size: number) => {
    const hasRoom = size <= room;
    if (hasRoom) room -= size;
    else skipped.push(`${name} is too large to be results.`);
    return hasRoom;
  };
  for (const file of files.filter((file) => !isHidden(file.name) && fits(file.name, file.size))) {
    try {
      const bytes = new Uint8Array(await file.arrayBuffer());
      const filter = ({ name, originalSize }: { name: string; originalSize: number }) =>
        !name.endsWith("/") && !isHidden(name) && fits(name, originalSize);
      const logs = /\.zip$/i.test(file.name) ? unzipSync(bytes, { filter }) : { [file.name]: bytes };
      for (const [name, log] of Object.entries(logs)) trainer.send({ type, name }, log.slice());
    } catch {
      skipped.push(`${file.name} is damaged, or cannot be read.`);
    }
  }
  trainer.send({ type: "Review" });
  trainer.set({ notice: skipped.length > 0 ? `Skipped: ${skipped.slice(0, 5).join(" ")}` : null });
}

/** With those in any folders among them. Call it during the drop. */
export async function dropped(transfer: DataTransfer): Promise<File[]> {
  const found = [...transfer.items].map((item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? under(entry) : Promise.resolve([item.getAsFile() ?? []].flat());
  });
  return (await Promise.all(found)).flat();
}

async function under(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile) return [await new Promise((...ends) => (entry as FileSystemFileEntry).file(...ends))];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
  for (;;) {
    // It gives a hundred at a time.
    const batch = await new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends));
    if (batch.length === 0) return files;
    for (const inner of batch) files.push(...(await under(inner)));
  }
}
