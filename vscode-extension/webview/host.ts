/** The page's line to the extension. */

import { useLayoutEffect } from "preact/hooks";
import type { FromPage, ToPage } from "../src/panel/messages";

const host = acquireVsCodeApi();

export function send(message: FromPage): void {
  host.postMessage(message);
}

export function useMessages(receive: (message: ToPage) => void): void {
  useLayoutEffect(() => {
    const listener = (event: MessageEvent<ToPage>) => receive(event.data);
    window.addEventListener("message", listener);
    return () => window.removeEventListener("message", listener);
  });
}
