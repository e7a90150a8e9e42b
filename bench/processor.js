// How much of the processor the benchmark did not get.
import { existsSync, readFileSync } from "node:fs";

/**
 * Gives the share of busy time that a virtual machine's host has withheld since, where Linux
 * reports it.
 * @returns {() => number | undefined}
 */
export function stolenTime() {
  if (!existsSync("/proc/stat")) return () => undefined;
  const read = () => {
    const [user, nice, system, , , , , stolen] = readFileSync("/proc/stat", "utf8")
      .split(/\s+/)
      .slice(1)
      .map(Number);
    return { stolen, busy: user + nice + system + stolen };
  };
  const start = read();
  return () => {
    const now = read();
    return (now.stolen - start.stolen) / (now.busy - start.busy);
  };
}
