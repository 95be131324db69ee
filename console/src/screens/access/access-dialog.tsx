import { Plus } from "lucide-react";
import type { ReactNode } from "react";

import { useEntity } from "../../api/lookup";
import type { LookedUp } from "../../api/types";
import { ROOT, typeOf } from "../../model/refs";
import { Link } from "../../shell/router";
import { useCatalog } from "../../shell/session";
import { addressOfPart } from "../../shell/tabs";
import { useTabs } from "../../shell/use-tabs";
import { Button } from "../../ui/button";
import { Dialog, useOpen } from "../../ui/dialog";
import { Badge, Empty, Pending } from "../../ui/states";
import { NewRules } from "../rules/rule-form";
import { GiveRole } from "./grant-dialog";
import { MemberTable } from "./members";
import { useOffered } from "./role-fields";
import { AccessSummary, askingAbout } from "./summary";

/** The nearest scope above, which is at most two steps away for what is usually ruled. */
function useRulingScope(found: LookedUp): string | undefined {
  const parent = useEntity(found.record?.parent ?? ROOT).data;
  const further = useEntity(parent?.record?.parent).data;
  const audited = useEntity(found.audited_in).data;
  return [parent, further, audited].find(
    (scope) => scope?.actions.includes("manage_rules") && scope.record?.ruled?.includes(typeOf(found.id)),
  )?.id;
}

function Access({ found, name }: { found: LookedUp; name: string }): ReactNode {
  const catalog = useCatalog();
  const open = useOpen();
  const type = catalog.type(found.id);
  const asking = askingAbout(found);
  const ruling = useRulingScope(found);
  const grants = found.actions.includes("grant");
  const offered = useOffered(found.id, grants).data;
  const shares = offered !== undefined && (offered.more || offered.choices.length > 0);
  const explorer = addressOfPart(useTabs(), (part) => part.screen === "explorer", { resource: found.id });
  return (
    <div className="fields">
      {asking && (
        <section className="stack" aria-label="Who has access">
          <div className="row">
            <h3>Who has access</h3>
            <span className="spacer" />
            {explorer && <Link href={explorer}>Ask why in the explorer</Link>}
            {ruling && (
              <Button
                look="small"
                icon={Plus}
                onClick={() => open(<NewRules at={ruling} resource={{ id: found.id, label: name }} />)}
              >
                Add rules
              </Button>
            )}
          </div>
          <AccessSummary side="resource" of={found.id} asking={asking} types={catalog.principals} />
        </section>
      )}
      {found.actions.includes("list_members") && (
        <section className="stack" aria-label="Roles given here">
          <div className="row">
            <h3>Roles given here</h3>
            <span className="spacer" />
            {shares && (
              <Button look="small" icon={Plus} onClick={() => open(<GiveRole title={`Share ${name}`} at={found.id} />)}>
                Share
              </Button>
            )}
          </div>
          <div className="card">
            <MemberTable
              at={found.id}
              matching=""
              canGrant={grants}
              empty={<p className="padded muted">None. All access to it comes from further up, or through a group.</p>}
            />
          </div>
        </section>
      )}
      <section className="stack" aria-label="You may">
        <h3>You may</h3>
        <div className="row">
          {found.actions.map((action) => (
            <Badge key={action}>{type.labelOf(action)}</Badge>
          ))}
          {found.actions.length === 0 && <span className="muted">Nothing</span>}
        </div>
      </section>
    </div>
  );
}

export function AccessDialog({ of, name }: { of: string; name: string }): ReactNode {
  const query = useEntity(of);
  return (
    <Dialog title={`Access to ${name}`} isWide>
      {query.data === undefined ? (
        <Pending query={query} />
      ) : query.data ? (
        <Access found={query.data} name={name} />
      ) : (
        <Empty title="You have no access to it" />
      )}
    </Dialog>
  );
}
