// The modules that wasm-bindgen writes during the build.

declare module "glue:app" {
  export { default, engine } from "glue:worker";
  export function show_page(): void;
  export function portal_fields(given: unknown): unknown;
}

declare module "glue:worker" {
  export default function start(options: { module_or_path: WebAssembly.Module }): Promise<{ memory: WebAssembly.Memory }>;
  export function engine(snapshot: string): Engine;
  export interface Engine {
    readonly fell_back: boolean;
    carry_out(order: object): object;
    rehearse(request: string): void;
    ask(request: string): string;
  }
}

declare module "build:release" {
  export const VERSION: string;
}
