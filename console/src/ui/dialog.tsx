import { X } from "lucide-react";
import { createContext, useEffect, useRef, useState, type ReactNode } from "react";
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from "react-aria-components";

import { onMove } from "../shell/router";
import { useProvided } from "../shell/session";
import { Button } from "./button";

const OpenContext = createContext<((dialog: ReactNode) => void) | null>(null);
const CloseContext = createContext<(() => void) | null>(null);

/** Shows a dialog above those that are open. */
export function useOpen(): (dialog: ReactNode) => void {
  return useProvided(OpenContext);
}

export function useClose(): () => void {
  return useProvided(CloseContext);
}

function Stack({
  dialogs,
  closeFrom,
  depth,
}: {
  dialogs: ReactNode[];
  closeFrom: (depth: number) => void;
  depth: number;
}): ReactNode {
  if (depth === dialogs.length) return null;
  return (
    <CloseContext value={() => closeFrom(depth)}>
      {dialogs[depth]}
      <Stack dialogs={dialogs} closeFrom={closeFrom} depth={depth + 1} />
    </CloseContext>
  );
}

/** Holds the open dialogs, and closes them when the address changes. */
export function Dialogs({ children }: { children: ReactNode }): ReactNode {
  const [dialogs, setDialogs] = useState<ReactNode[]>([]);
  useEffect(() => {
    let address = location.href;
    return onMove(() => {
      if (address !== location.href) setDialogs([]);
      address = location.href;
    });
  }, []);
  const openers = useRef<(Element | null)[]>([]);
  const open = (dialog: ReactNode) => {
    // A menu closes as its command runs, so its button stands in for it.
    openers.current[dialogs.length] =
      document.querySelector("[aria-haspopup][aria-expanded=true]") ?? document.activeElement;
    setDialogs([...dialogs, dialog]);
  };
  const closeFrom = (depth: number) => setDialogs((shown) => shown.slice(0, depth));
  useEffect(() => {
    const [opener] = openers.current.splice(dialogs.length);
    if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
  }, [dialogs]);
  return (
    <OpenContext value={open}>
      {children}
      <Stack dialogs={dialogs} closeFrom={closeFrom} depth={0} />
    </OpenContext>
  );
}

export function Dialog({
  title,
  isWide,
  children,
}: {
  title: string;
  isWide?: boolean;
  children: ReactNode;
}): ReactNode {
  const close = useClose();
  return (
    <ModalOverlay className="overlay" isOpen onOpenChange={close}>
      <Modal className={isWide ? "modal wide" : "modal"}>
        <AriaDialog className="dialog">
          <div className="dialog-heading">
            <Heading slot="title">{title}</Heading>
            <Button look="quiet" icon={X} aria-label="Close" onClick={close} />
          </div>
          {children}
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  );
}

/** A small button that shows a dialog. */
export function Opener({ label, children }: { label: string; children: ReactNode }): ReactNode {
  const open = useOpen();
  return (
    <Button look="small" onClick={() => open(children)}>
      {label}
    </Button>
  );
}

/** The end of a dialog that only shows something. */
export function Shown({ onDone, children }: { onDone?: () => void; children: ReactNode }): ReactNode {
  const close = useClose();
  return (
    <div className="form">
      <div className="fields">{children}</div>
      <div className="buttons">
        <Button look="primary" autoFocus onClick={onDone ?? close}>
          Done
        </Button>
      </div>
    </div>
  );
}
