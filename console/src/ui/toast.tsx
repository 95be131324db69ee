import { useEffect, useState, type ReactNode } from "react";

import { refresh } from "../api/queries";
import { messageOf } from "./states";

const SHOWN_MS = 5000;
const toasts = new EventTarget();

export function toast(text: string): void {
  toasts.dispatchEvent(new CustomEvent("toast", { detail: text }));
}

/** For an action with no form in which a failure could show. */
export function attempt(work: Promise<unknown>, done?: string): void {
  work.then(
    () => {
      if (done === undefined) return;
      toast(done);
      void refresh();
    },
    (error: unknown) => toast(messageOf(error)),
  );
}

export function Toasts(): ReactNode {
  const [text, setText] = useState("");
  useEffect(() => {
    let timer = 0;
    const show = (event: Event) => {
      setText((event as CustomEvent<string>).detail);
      clearTimeout(timer);
      timer = window.setTimeout(() => setText(""), SHOWN_MS);
    };
    toasts.addEventListener("toast", show);
    return () => toasts.removeEventListener("toast", show);
  }, []);
  return (
    <div className="toasts" aria-live="polite">
      {text && <div className="toast">{text}</div>}
    </div>
  );
}
