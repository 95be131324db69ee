import { Ellipsis } from "lucide-react";
import type { ReactNode } from "react";
import { Button, Menu as AriaMenu, MenuItem, MenuTrigger, Popover } from "react-aria-components";

export interface Command {
  label: string;
  run: () => void;
  isDanger?: boolean;
}

interface MenuProps {
  label: string;
  /** Those that are false are left out, and without any there is no menu. */
  items: (Command | false | undefined)[];
  /** For a menu that learns its items once it opens. It says this while it has none. */
  none?: string;
  onOpen?: () => void;
  className?: string;
  children?: ReactNode;
}

export function Menu({ label, items, none, onOpen, className = "button quiet", children }: MenuProps): ReactNode {
  const commands = items.filter((item) => item !== false && item !== undefined);
  if (commands.length === 0 && !none) return null;
  return (
    <MenuTrigger onOpenChange={onOpen}>
      <Button className={className} aria-label={label}>
        {children ?? <Ellipsis />}
      </Button>
      <Popover className="popover" placement="bottom end">
        <AriaMenu className="choices" renderEmptyState={() => <p className="choice muted">{none}</p>}>
          {commands.map((command) => (
            <MenuItem
              key={command.label}
              className={command.isDanger ? "choice danger" : "choice"}
              onAction={command.run}
            >
              {command.label}
            </MenuItem>
          ))}
        </AriaMenu>
      </Popover>
    </MenuTrigger>
  );
}
