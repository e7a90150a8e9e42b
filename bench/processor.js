// Tells our own work from time spent waiting for a core.
import { existsSync, readFileSync } from "node:fs";

/**
 * The most processor time, in milliseconds, of any main-thread task in a Chromium trace.
 * @param {Buffer} trace
 */
export function busiestTask(trace) {
  /**
   * @type {{ name: string, pid: number, tid: number, tdur?: number, args?: { name?: string } }[]}
   */
  const events = JSON.parse(trace.toString()).traceEvents;
  const threads = events.filter((event) => event.args?.name === "CrRendererMain");
  return events
    .filter(({ pid, tid }) => threads.some((main) => main.pid === pid && main.tid === tid))
    .reduce((most, { tdur = 0 }) => Math.max(most, tdur / 1000), 0);
}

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
