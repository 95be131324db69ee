#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "cli/query_options.h"
#include "cli/store_command.h"
#include "model/json_writer.h"
#include "model/text.h"
#include "service/log_pages.h"
#include "service/transaction.h"
#include "store/log.h"

namespace ambit::cli {
namespace {

constexpr std::size_t kPageEdits = 10'000;

std::optional<std::string> one_of(const std::vector<std::string>& texts, std::string_view option) {
  if (texts.empty()) return std::nullopt;
  if (texts.size() == 1 && !texts[0].empty()) return texts[0];
  throw std::invalid_argument(fmt::format("{} takes one value\n  help: ask once for each", option));
}

model::RecordKind kind_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (int code = 0; code <= static_cast<int>(model::RecordKind::kToken); ++code) {
    const auto kind = static_cast<model::RecordKind>(code);
    if (names.emplace_back(model::kind_name(kind)) == name) return kind;
  }
  throw std::invalid_argument(fmt::format("there is no kind {}\n  help: the kinds are {}",
                                          model::quote(name), fmt::join(names, ", ")));
}

// Returns the number of lines.
std::size_t print_entry(const service::Entry& entry) {
  model::JsonObject common;
  common.add("entry", entry.number).add("time", format_time(entry.time));
  common.add("actor", entry.actor.empty() ? "operator" : entry.actor);
  common.add("admin_area", entry.admin_area);
  if (entry.revision.empty()) {
    entry.describe(common);
    fmt::print("{}\n", common.text());
    return 1;
  }
  common.add("revision", entry.revision);
  for (const model::Edit& edit : entry.edits) {
    model::JsonObject line = common;
    line.add("kind", model::kind_name(edit.kind)).add("key", edit.key);
    line.add_json("before", edit.before.empty() ? "null" : edit.before);
    line.add_json("after", edit.after.empty() ? "null" : edit.after);
    line.add("implied", edit.implied);
    line.add("scopes", Value::List(edit.scopes.begin(), edit.scopes.end()));
    fmt::print("{}\n", line.text());
  }
  return entry.edits.size();
}

class ListAudit : public StoreCommand {
 public:
  Exit run() override {
    progress.finish();
    service::AuditQuery query = read_query();
    const std::unique_ptr<store::Store> store = location().open();
    const std::unique_ptr<store::Reader> reader = store->read();
    std::size_t left = limit_ == 0 ? SIZE_MAX : limit_;
    do {
      query.limit = std::min(left, kPageEdits);
      const service::LogPage page = service::read_audit(*reader, query);
      for (const service::Entry& entry : page.entries) left -= print_entry(entry);
      query.cursor = page.next;
    } while (left > 0 && !query.cursor.empty());
    if (!query.cursor.empty()) fmt::print(stderr, "note: the log goes on past --limit\n");
    return Exit::kSuccess;
  }

 private:
  void declare_more(Options& options) override {
    options.texts("--scope", "REF", scopes_, "Only this scope's log");
    options.texts("--actor", "REF", actors_, "Only what this principal did, or `operator`");
    options.texts("--about", "NAME", abouts_, "Only the records that this ref or role identifies");
    options.texts("--kind", "KIND", kinds_, "type, role, entity, grant, rule or token");
    options.texts("--event", "NAME", events_, "Only such events, as in signed_in");
    options.flag("--refused", refused_, "Only refused attempts and failures");
    options.flag("--accepted", accepted_, "Only the rest");
    options.texts("--since", "TIME", sinces_, "From this time on, in RFC 3339");
    options.texts("--until", "TIME", untils_, "Up to this time");
    options.number("--limit", limit_, 1, SIZE_MAX, "At most this many lines (default: all)");
    options.footer(
        "Prints a line of JSON for each edited record, each refused attempt and each event.");
  }

  service::AuditQuery read_query() const {
    service::AuditQuery query{.scope = one_of(scopes_, "--scope"),
                              .with_deleted_scopes = true,
                              .actor = one_of(actors_, "--actor"),
                              .about = one_of(abouts_, "--about"),
                              .since = read_time(sinces_, "--since"),
                              .until = read_time(untils_, "--until"),
                              .event = one_of(events_, "--event")};
    if (query.scope) require_ref(*query.scope, "--scope");
    if (query.actor == "operator") {
      query.actor = "";
    } else if (query.actor && query.actor != service::kAnonymous &&
               query.actor != service::kServer) {
      require_ref(*query.actor, "--actor");
    }
    if (const auto kind = one_of(kinds_, "--kind")) query.kind = kind_named(*kind);
    if (refused_ != accepted_) query.refused = refused_;
    return query;
  }

  // Lists, so that an empty value is refused and not taken for none.
  std::vector<std::string> scopes_;
  std::vector<std::string> actors_;
  std::vector<std::string> abouts_;
  std::vector<std::string> kinds_;
  std::vector<std::string> events_;
  std::vector<std::string> sinces_;
  std::vector<std::string> untils_;
  bool refused_ = false;
  bool accepted_ = false;
  std::size_t limit_ = 0;
};

}  // namespace

std::unique_ptr<Command> audit_list_command() { return std::make_unique<ListAudit>(); }

}  // namespace ambit::cli
