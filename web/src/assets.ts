import { gunzipSync } from "fflate";
import type { Bytes } from "./module";

/** The build gives each file's name on the site, which holds a hash of its content. */
declare const FILES: Record<string, string>;

/** Every file but the page lies beside it, so the name is an address for the page and its workers alike. */
export function address(path: string): string {
  const name = FILES[path];
  if (name === undefined) throw new Error(`the site has no ${path}`);
  return name;
}

/** Some files are stored compressed, as a static host may not compress them. Another may have unpacked them. */
export async function download(path: string): Promise<Bytes> {
  const response = await fetch(address(path));
  if (!response.ok) throw new Error(`${path} could not be fetched`);
  const bytes = new Uint8Array(await response.arrayBuffer());
  return bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes;
}
