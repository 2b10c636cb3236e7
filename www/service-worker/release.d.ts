// Written by scripts/lib/assemble.js.
declare module "build:release" {
  export const FOLDER: string;
  export const FILES: string[];
  /** Files that a host may remove or move elsewhere. */
  export const EXTRAS: string[];
}
