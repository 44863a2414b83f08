// Messages for the user that belong to no one field.
import { signal } from "@preact/signals";
import { Cancelled } from "../python/client";

export interface Notice {
  kind: "error" | "warning" | "done";
  text: string;
}

export const notices = signal<Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.peek().filter((other) => other !== notice);
}

export function notify(kind: Notice["kind"], text: string): void {
  const notice = { kind, text };
  notices.value = [...notices.peek().filter((other) => other.text !== text), notice].slice(-4);
  if (kind === "done") setTimeout(() => dismiss(notice), 4000);
}

export const warn = (text: string): void => notify("warning", text);

export function reportError(error: unknown): void {
  if (!(error instanceof Cancelled)) notify("error", error instanceof Error ? error.message : String(error));
}
