import { useState, type ReactNode } from "react";

import { send } from "../../api/client";
import { useMe } from "../../shell/session";
import { TextField } from "../../ui/fields";
import { FormDialog } from "../../ui/form";

export function NewPasswordField(props: {
  value: string;
  onChange: (value: string) => void;
  autoFocus?: boolean;
}): ReactNode {
  return (
    <TextField
      {...props}
      name="password"
      label="New password"
      hint="At least 15 characters, or 8 with a second factor. A few unrelated words work well."
      type="password"
      autoComplete="new-password"
      required
    />
  );
}

export function ChangePassword(): ReactNode {
  const [current, setCurrent] = useState("");
  const [password, setPassword] = useState("");
  const me = useMe();
  const change = () => send("POST", "me/password", { current, password }).then(() => "Your password is changed");
  return (
    <FormDialog title="Change your password" submit="Change password" onSubmit={change}>
      <input hidden readOnly autoComplete="username" value={me.email ?? me.principal} />
      <TextField
        name="current"
        label="Current password"
        type="password"
        autoComplete="current-password"
        required
        autoFocus
        value={current}
        onChange={setCurrent}
      />
      <NewPasswordField value={password} onChange={setPassword} />
      <p className="muted">Your other sessions will end.</p>
    </FormDialog>
  );
}
