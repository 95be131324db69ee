import { Copy } from "lucide-react";
import { useRef, type ReactNode } from "react";

import { Button } from "./button";
import { toast } from "./toast";

/** Text to hand on, with a button that copies it. */
export function Secret({ label, text }: { label: string; text: string }): ReactNode {
  const shown = useRef<HTMLElement>(null);
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      toast("Copied");
    } catch {
      // A page that is not on HTTPS has no clipboard.
      if (shown.current) getSelection()?.selectAllChildren(shown.current);
      toast("It is selected. Copy it with your keyboard or its menu.");
    }
  };
  return (
    <div className="secret" role="group" aria-label={label}>
      <code ref={shown}>{text}</code>
      <Button look="small" icon={Copy} onClick={() => void copy()}>
        Copy
      </Button>
    </div>
  );
}
