import {
  Bell,
  Box,
  Building2,
  ChartLine,
  Cpu,
  FileText,
  Folder,
  House,
  Image,
  KeyRound,
  LayoutDashboard,
  ListChecks,
  MapPin,
  Network,
  Package,
  Search,
  Shield,
  SquareTerminal,
  Tag,
  UserRound,
  UsersRound,
  type LucideIcon,
} from "lucide-react";
import type { ReactNode } from "react";

import type { IconName } from "../api/types";

const ICONS: Record<IconName, LucideIcon> = {
  bell: Bell,
  box: Box,
  building: Building2,
  chart: ChartLine,
  chip: Cpu,
  dashboard: LayoutDashboard,
  file: FileText,
  folder: Folder,
  home: House,
  image: Image,
  key: KeyRound,
  package: Package,
  people: UsersRound,
  person: UserRound,
  pin: MapPin,
  rules: ListChecks,
  search: Search,
  shield: Shield,
  tag: Tag,
  terminal: SquareTerminal,
  tree: Network,
};

export function Icon({ name }: { name: IconName }): ReactNode {
  const Shape = ICONS[name];
  return <Shape />;
}

export function Logo(): ReactNode {
  return (
    <svg className="logo" viewBox="0 0 32 32" aria-hidden>
      <rect width="32" height="32" rx="8" fill="#3b5bdb" />
      <circle cx="16" cy="16" r="8.5" fill="none" stroke="#fff" strokeWidth="2.5" />
      <circle cx="16" cy="16" r="3" fill="#fff" />
    </svg>
  );
}
