// The page's side of the service worker: is the site stored, and has a new version arrived?
import { signal } from "@preact/signals";
import { isSingleFile } from "../boot";
import { notify } from "../state/notices";
import { allSaved } from "../state/storage";

export const offline = signal<"no" | "storing" | "ready" | "failed" | "update">(
  isSingleFile ? "ready" : "no",
);

let registration: ServiceWorkerRegistration | undefined;

let isOutdated = false;

function look(): void {
  const { active, waiting, installing } = registration ?? {};
  isOutdated ||= Boolean(active && waiting);
  if (active?.state === "activated") offline.value = waiting ? "update" : "ready";
  else offline.value = active || waiting || installing ? "storing" : "failed";
}

function watch(): void {
  for (const worker of [registration?.installing, registration?.waiting, registration?.active]) {
    worker?.addEventListener("statechange", () => {
      if (worker.state === "redundant" && !registration?.active) offline.value = "failed";
      else look();
    });
  }
  look();
}

export async function storeForOffline(): Promise<void> {
  // A plain-http server gets no service worker, and the app runs without.
  if (isSingleFile || !("serviceWorker" in navigator)) return;
  try {
    registration = await navigator.serviceWorker.register("sw.js");
  } catch {
    offline.value = "failed";
    return;
  }
  registration?.addEventListener("updatefound", watch);
  watch();
  registration?.update().catch(() => {}); // Fails when offline, as it may.
  navigator.serviceWorker.addEventListener("controllerchange", async () => {
    // The old version's files are gone, so every tab that runs it moves on.
    if (isOutdated && (await allSaved())) location.reload();
  });
}

export async function update(): Promise<void> {
  if (await allSaved()) registration?.waiting?.postMessage("take over");
  else notify("error", "Your work could not be stored, and the new version needs a reload. Export it first.");
}
