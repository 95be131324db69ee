#include "http/change_reply.h"

#include <fmt/format.h>

#include <algorithm>

#include "accounts/url.h"
#include "admin/preview.h"
#include "admin/reads/records.h"
#include "documents/change_reader.h"
#include "http/errors.h"
#include "http/limits.h"
#include "model/json_writer.h"
#include "model/text.h"

namespace ambit::http {
namespace {

using documents::ChangeFault;

ChangeFault fault_in_table(const Diagnostic& fault) {
  const bool is_stored = fault.line == 0 && fault.file != kTableFile;
  return {.path = fault.line > 0 ? fmt::format("row {}", fault.line) : "",
          .record = is_stored ? model::printable(fault.file) : "",
          .message = fault.message,
          .help = fault.help};
}

// The first kListedFaults of that severity, and how many there are.
struct Faults {
  Faults(const std::vector<Diagnostic>& diagnostics, Severity severity,
         const ChangeSource& source) {
    std::vector<Diagnostic> first;
    for (const Diagnostic& diagnostic : diagnostics) {
      if (diagnostic.severity == severity && ++count <= kListedFaults) first.push_back(diagnostic);
    }
    if (source.form == ChangeSource::Form::kTable) {
      for (const Diagnostic& fault : first) listed.push_back(fault_in_table(fault));
      cells = std::move(first);
      return;
    }
    listed = documents::locate_faults(std::string(source.json), first);
    if (source.form == ChangeSource::Form::kBody) return;
    for (ChangeFault& fault : listed) fault.path = fault.field;
  }

  std::string json() const {
    return model::json_array(listed, [&](const ChangeFault& fault) {
      model::JsonObject object;
      const auto index = static_cast<std::size_t>(&fault - listed.data());
      if (index < cells.size() && cells[index].line > 0)
        object.add("row", cells[index].line).add("column", cells[index].column);
      if (!fault.path.empty()) object.add("path", fault.path);
      if (!fault.record.empty()) object.add("record", fault.record);
      return object.add("message", fault.message).add("help", fault.help).text();
    });
  }

  std::vector<ChangeFault> listed;
  // The same, for a table.
  std::vector<Diagnostic> cells;
  std::size_t count = 0;
};

void add_implied(model::JsonObject& reply, const service::Outcome& outcome,
                 const admin::Caller& caller, Time time) {
  const admin::Onlooker before(outcome.before, caller, time);
  const admin::Onlooker after(outcome.after, caller, time);
  std::vector<const model::Edit*> listed;
  std::size_t count = 0;
  for (const model::Edit& edit : outcome.edits) {
    if (!edit.implied) continue;
    const bool seen = (!edit.before.empty() && admin::sees_record_of(before, edit)) ||
                      (!edit.after.empty() && admin::sees_record_of(after, edit));
    if (seen && ++count <= kListedEdits) listed.push_back(&edit);
  }
  reply.add_json("implied",
                 model::json_array(listed, [](const auto* one) { return edit_json(*one); }));
  if (count > listed.size()) reply.add("implied_unlisted", count - listed.size());
}

// What a table does to stored records, which may alter no access and so be in no preview.
std::string rows_json(const service::Outcome& outcome, const admin::Onlooker& caller) {
  std::size_t created = 0;
  std::size_t updated = 0;
  std::vector<std::string> updates;
  for (const model::Edit& edit : outcome.edits) {
    if (edit.implied) continue;
    ++(edit.before.empty() ? created : updated);
    if (!edit.before.empty() && updates.size() < kListedFaults &&
        admin::sees_record_of(caller, edit))
      updates.push_back(edit_json(edit));
  }
  model::JsonObject object;
  return object.add("created", created)
      .add("updated", updated)
      .add_json("updates", model::json_array(updates, std::identity()))
      .text();
}

}  // namespace

Response reply_to_change(const service::Outcome& outcome, const admin::Caller& caller,
                         const ChangeSource& source, std::string_view public_url, bool dry_run) {
  const Time time = now();
  model::JsonObject reply;
  reply.add("revision", outcome.revision);
  if (outcome.replayed) reply.add("replayed", true);
  add_implied(reply, outcome, caller, time);
  if (!outcome.generated_roles.empty())
    reply.add_json("generated_roles",
                   model::json_array(outcome.generated_roles, model::json_string));
  if (!outcome.tokens.empty()) {
    reply.add_json("tokens", model::json_array(outcome.tokens, [](const auto& token) {
                     model::JsonObject object = token.json();
                     if (!token.secret.empty()) object.add("token", token.secret);
                     return object.text();
                   }));
  }
  if (!outcome.links.empty()) {
    reply.add_json("links", model::json_array(outcome.links, [&](const service::Link& link) {
                     return link_json(link, public_url);
                   }));
  }
  if (const Faults warnings(outcome.warnings, Severity::kWarning, source); warnings.count > 0) {
    reply.add_json("warnings", warnings.json());
    if (warnings.count > kListedFaults)
      reply.add("warnings_unlisted", warnings.count - kListedFaults);
  }
  if (dry_run && source.form == ChangeSource::Form::kTable)
    reply.add_json("rows", rows_json(outcome, admin::Onlooker(outcome.before, caller, time)));
  if (dry_run) {
    reply.add_json("preview", to_json(admin::preview(outcome.before.state(), outcome.after.state(),
                                                     outcome.edits, caller, time)));
  }
  return {.body = reply.text(), .headers = {{"Ambit-Revision", outcome.revision}}};
}

Response refuse_change(const admin::Refusal& refusal, const ChangeSource& source) {
  const Faults faults(refusal.details().faults, Severity::kError, source);
  if (refusal.kind() == admin::Refusal::Kind::kForbidden) {
    Response response = lack_of_rights().response();
    // What a route builds depends on records that the caller may not see.
    if (source.form != ChangeSource::Form::kBuilt && faults.count > 0 &&
        !faults.listed.front().path.empty())
      response.headers.push_back({"Ambit-Refused-At", faults.listed.front().path});
    return response;
  }
  std::string sentence = refusal.what();
  if (faults.count > 0) sentence = "The change is refused: " + faults.listed.front().to_string();
  if (faults.count > 1) sentence += fmt::format(" (and {} more)", faults.count - 1);
  model::JsonObject error;
  error.add("error", sentence).add("code", refusal.code());
  if (faults.count > 0) error.add_json("faults", faults.json());
  return {.status = status_of(refusal.kind()), .body = error.text()};
}

std::string edit_json(const model::Edit& edit) {
  model::JsonObject object;
  object.add("kind", model::kind_name(edit.kind)).add("key", edit.key);
  if (!edit.before.empty()) object.add_json("before", edit.before);
  if (!edit.after.empty()) object.add_json("after", edit.after);
  return object.add("implied", edit.implied).text();
}

std::string link_json(const service::Link& link, std::string_view public_url) {
  model::JsonObject object;
  object.add("principal", link.principal).add("url", accounts::link_url(public_url, link.token));
  return object.add("token", link.token).add("expires", format_time(link.expires)).text();
}

}  // namespace ambit::http
