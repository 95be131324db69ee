import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";

import { queryClient } from "./api/queries";
import { App } from "./app";
import { applyTheme } from "./shell/preferences";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/overlays.css";
import "./styles/layout.css";
import "./styles/tables.css";
import "./styles/content.css";
import "./styles/pictures.css";

applyTheme();
const mount = document.getElementById("console");
if (mount) {
  createRoot(mount).render(
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>,
  );
}
