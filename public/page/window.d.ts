// What the scripts put on `window`, for Rust to call.

interface Window {
  /** `src/app/browser.rs` is the other side. */
  boot: {
    asset(name: string): string;
    read(name: string): Promise<string>;
    pendingFiles(): Promise<typeof import("./pending-files.js")>;
    started(): void;
    crashed(message: string): void;
  };
  charts: typeof import("../plots/bridge.js");
}
