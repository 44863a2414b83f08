import { effect } from "@preact/signals";
import { render } from "preact";
import { isEmbedded, listenForInput, openAddress, opening } from "./exchange/open";
import { storeForOffline } from "./offline/register";
import { startPython } from "./python/client";
import { App, dialog } from "./shell/App";
import { handleKey } from "./shell/shortcuts";
import { work } from "./state/document";
import { keepSaving, loadSaved } from "./state/storage";
import { dark, embed, presenting } from "./state/view";

/** A browser whose storage never answers must not keep the page blank. */
const STORAGE_PATIENCE_MS = 1500;

effect(() => {
  Object.assign(document.documentElement.dataset, {
    theme: dark.value ? "dark" : "light",
    large: presenting.value,
  });
  document.title = work.value.title ? `${work.value.title} · MAPF Lab` : "MAPF Lab";
});

const started = startPython();
embed.value = isEmbedded();
if (!embed.value) {
  const loaded = loadSaved().then(keepSaving);
  await Promise.race([loaded, new Promise((resolve) => setTimeout(resolve, STORAGE_PATIENCE_MS))]);
  // After Python, so that the two do not download the same files side by side.
  void started.then(storeForOffline);
}
openAddress();
listenForInput();
addEventListener("keydown", (event) => {
  if (opening.peek()) return;
  handleKey(event, () => {
    dialog.value = "help";
  });
});
render(<App />, document.getElementById("app") ?? document.body);
