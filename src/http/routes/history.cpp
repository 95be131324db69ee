// The log: one scope's for its auditors, and all of it for followers.

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "admin/reads/onlooker.h"
#include "documents/csv/writer.h"
#include "http/change_reply.h"
#include "http/routes/routes.h"
#include "http/target.h"
#include "model/json_writer.h"

namespace ambit::http {
namespace {

namespace csv = documents::csv;

// It is no ref, so no principal can pass for it.
constexpr std::string_view kOperator = "operator";

enum class Format : std::uint8_t { kJson, kJsonLines, kCsv };

std::string actor_of(const service::Entry& entry) {
  return entry.actor.empty() ? std::string(kOperator) : entry.actor;
}

std::string entry_json(const service::Entry& entry) {
  model::JsonObject object;
  object.add("number", entry.number)
      .add("time", format_time(entry.time))
      .add("actor", actor_of(entry))
      .add("admin_area", entry.admin_area);
  if (!entry.revision.empty()) object.add("revision", entry.revision);
  entry.describe(object);
  return object.add_json("edits", model::json_array(entry.edits, edit_json)).text();
}

Response page_reply(const service::LogPage& page) {
  return {.body = model::JsonObject()
                      .add_json("results", model::json_array(page.entries, entry_json))
                      .add("next_cursor", page.next)
                      .text()};
}

std::string csv_head() {
  const std::array<std::string, 14> names{"number",  "time",    "actor", "admin_area", "revision",
                                          "refusal", "attempt", "kind",  "key",        "implied",
                                          "before",  "after",   "event", "about"};
  return std::string(csv::kByteOrderMark) + csv::write_row(names);
}

// A row for each edit, or one for an entry that has none.
std::string csv_rows(const service::Entry& entry) {
  const auto word = [](bool flag) { return flag ? "true" : "false"; };
  const auto row = [&](const std::array<std::string, 5>& edit) {
    std::vector<std::string> cells{std::to_string(entry.number),
                                   format_time(entry.time),
                                   actor_of(entry),
                                   word(entry.admin_area),
                                   entry.revision,
                                   entry.refusal,
                                   entry.attempt};
    cells.insert(cells.end(), edit.begin(), edit.end());
    cells.push_back(entry.event);
    cells.push_back(fmt::format("{}", fmt::join(entry.about, " ")));
    return csv::write_row(cells);
  };
  std::string rows = entry.edits.empty() ? row({}) : "";
  for (const model::Edit& edit : entry.edits) {
    // It is for people to read; the record itself is exact.
    std::string key = edit.key;
    std::ranges::replace(key, '\t', ' ');
    rows += row({std::string(model::kind_name(edit.kind)), key, word(edit.implied), edit.before,
                 edit.after});
  }
  return rows;
}

// A file is whole unless the caller asked for pages: few would notice a header that said otherwise.
Response export_reply(service::Node& node, service::AuditQuery query, Format format, bool paged) {
  const bool as_csv = format == Format::kCsv;
  Response response{.body = as_csv ? csv_head() : "",
                    .content_type = as_csv ? "text/csv; charset=utf-8" : "application/x-ndjson"};
  if (!paged) query.limit = kLogPages.most;
  do {
    service::LogPage page = node.audit(query);
    for (const service::Entry& entry : page.entries)
      response.body += as_csv ? csv_rows(entry) : entry_json(entry) + "\n";
    if (!paged && response.body.size() > kExportBytes) {
      throw Refusal(Status::kContentTooLarge, "export_too_large",
                    fmt::format("The export is larger than {} bytes; narrow it, or give a `limit` "
                                "and take it in pages.",
                                kExportBytes));
    }
    query.cursor = std::move(page.next);
  } while (!paged && !query.cursor.empty());
  response.headers.push_back(
      {"Content-Disposition",
       fmt::format(R"(attachment; filename="audit.{}")", as_csv ? "csv" : "jsonl")});
  if (!query.cursor.empty()) response.headers.push_back({"Ambit-Next-Cursor", query.cursor});
  return response;
}

Response audit(const Call& call) {
  const Query query(call.request.query, {"scope", "actor", "about", "kind", "refused", "event",
                                         "since", "until", "format", "limit", "cursor"});
  service::AuditQuery wanted;
  wanted.scope = query.find("scope").value_or(model::kRootRef);
  if (const auto actor = query.find("actor")) wanted.actor = *actor == kOperator ? "" : *actor;
  wanted.about = query.find("about");
  if (const auto kind = query.choice("kind", {"type", "role", "entity", "grant", "rule", "token"}))
    wanted.kind = static_cast<model::RecordKind>(*kind);
  wanted.refused = query.flag("refused");
  wanted.event = query.find("event");
  wanted.since = query.time("since");
  wanted.until = query.time("until");
  wanted.cursor = query.find("cursor").value_or("");
  wanted.limit = query.limit(kLogPages);
  const auto format =
      static_cast<Format>(query.choice("format", {"json", "jsonl", "csv"}).value_or(0));
  admin::Onlooker(call.snapshot, *call.caller, now()).require("read_audit", *wanted.scope);
  if (format == Format::kJson) return page_reply(call.node->audit(wanted));
  return export_reply(*call.node, std::move(wanted), format, query.find("limit").has_value());
}

Response follow(const Call& call) {
  const Query query(call.request.query, {"after", "limit", "wait"});
  const std::chrono::seconds patience(std::min(query.count("wait").value_or(0), kFollowerSeconds));
  // It shows every tenant's facts.
  const admin::Onlooker caller(call.snapshot, *call.caller, now());
  if (!caller.may(model::kFollowChanges, engine::kRoot)) caller.require("decide", model::kRootRef);
  const service::LogPage page =
      call.node->changes_after(query.find("after").value_or(""), query.limit(kLogPages));
  if (page.entries.empty() && patience.count() > 0 && !call.has_waited)
    throw Wait(Lane::kSlowReads, patience);
  return page_reply(page);
}

}  // namespace

std::vector<Route> history_routes() {
  return {
      {"GET", "/v1/audit", Access::kPrincipal, Body::kNone, audit, Lane::kSlowReads},
      {"GET", "/v1/changes", Access::kPrincipal, Body::kNone, follow, Lane::kSlowReads},
  };
}

}  // namespace ambit::http
