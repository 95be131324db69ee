// Signing in, and the steps that an account may still lack.
import { useQuery } from "@tanstack/react-query";
import { useEffect, useState, type ReactNode } from "react";

import { send } from "../../api/client";
import { refresh, useGet } from "../../api/queries";
import type { Caller } from "../../api/types";
import { Link, navigate } from "../../shell/router";
import { signOut } from "../../shell/session";
import { Button } from "../../ui/button";
import { TextField } from "../../ui/fields";
import { Form } from "../../ui/form";
import { Logo } from "../../ui/icon";
import { useTitle } from "../../ui/page";
import { messageOf, Notice, Pending } from "../../ui/states";
import { attempt } from "../../ui/toast";
import { NewPasswordField } from "./password";
import { Enrolment } from "./second-factor";

interface Provider {
  name: string;
  label: string;
  url: string;
}

function Door({ title, children }: { title: string; children: ReactNode }): ReactNode {
  useTitle(title);
  return (
    <main className="door">
      <div className="brand">
        <Logo /> Ambit
      </div>
      <div className="card">
        <h1>{title}</h1>
        {children}
      </div>
    </main>
  );
}

export function SignIn(): ReactNode {
  const [email, setEmail] = useState("");
  const [password, setPassword] = useState("");
  const providers = useGet<{ providers: Provider[] }>("sso").data?.providers ?? [];
  const here = location.pathname.slice(location.pathname.lastIndexOf("/console/")) + location.search;
  return (
    <Door title="Sign in">
      <Form
        submit="Sign in"
        onSubmit={() => send("POST", "sign-in", { email: email.trim(), password, cookie: true }).then(refresh)}
      >
        <TextField
          name="email"
          label="Email"
          autoComplete="username"
          inputMode="email"
          autoCapitalize="none"
          required
          autoFocus
          value={email}
          onChange={setEmail}
        />
        <TextField
          name="password"
          label="Password"
          type="password"
          autoComplete="current-password"
          required
          value={password}
          onChange={setPassword}
        />
      </Form>
      {providers.map(({ name, label, url }) => (
        <a key={name} className="button" href={`${url}?return_to=${encodeURIComponent(here)}`}>
          Sign in with {label}
        </a>
      ))}
      <p className="muted">Forgot your password? An administrator can give you a new link.</p>
    </Door>
  );
}

export function NextStep({ step }: { step: Caller["next"] }): ReactNode {
  const [text, setText] = useState("");
  const leave = <Button onClick={() => attempt(signOut())}>Cancel</Button>;
  const take = (route: string, body: object) => async () => {
    await send("POST", route, body);
    await refresh();
    setText("");
  };
  if (step === "enrolment") {
    return (
      <Door title="Set up a second factor">
        <p>Your role needs one. Nothing else opens until it is set up.</p>
        <Enrolment beside={leave} onDone={() => void refresh()} />
      </Door>
    );
  }
  return step === "code" ? (
    <Door title="Enter your code">
      <Form submit="Continue" beside={leave} onSubmit={take("sign-in/code", { code: text })}>
        <TextField
          name="code"
          label="Code"
          hint="The six digits from your authenticator app, or a recovery code."
          autoComplete="one-time-code"
          required
          autoFocus
          value={text}
          onChange={setText}
        />
      </Form>
    </Door>
  ) : (
    <Door title="Choose a password">
      <Form submit="Continue" beside={leave} onSubmit={take("me/password", { password: text })}>
        <p>Someone else chose the one that you have, so it must be changed.</p>
        <NewPasswordField autoFocus value={text} onChange={setText} />
      </Form>
    </Door>
  );
}

/** The token is in the fragment, which is never sent in an address. */
export function SampleLink(): ReactNode {
  const token = location.hash.slice(1);
  const query = useQuery({
    queryKey: ["sample link", token],
    queryFn: () => send("POST", "sign-in/sample", { token }),
    staleTime: "static",
  });
  useEffect(() => {
    if (query.isSuccess) navigate("./", true);
  }, [query.isSuccess]);
  if (!query.isError) return <Pending query={query} />;
  return (
    <Door title="This link does not work">
      <Notice tone="danger">{messageOf(query.error)}</Notice>
      <Link className="button" href="./">
        Go to the console
      </Link>
    </Door>
  );
}
