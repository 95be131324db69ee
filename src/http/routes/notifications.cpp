#include "accounts/notifications.h"

#include <algorithm>

#include "accounts/support/tokens.h"
#include "http/reading.h"
#include "http/routes/routes.h"
#include "http/signing_in.h"

namespace ambit::http {
namespace {

constexpr std::size_t kIdBytes = 64;

Response list_notifications(const Call& call) {
  const Reading reading(call, {"unread", "limit", "cursor"});
  const Page page = reading.page();
  const std::optional<bool> unread = reading.query().flag("unread");
  const bool could_activate = reading.caller().may("administer", engine::kRoot);
  model::JsonObject counts;
  admin::Shown shown;
  call.node->read([&](store::Reader& reader) {
    const auto all = accounts::notifications_of(reader, call.caller->ref, now());
    counts.add("unread", accounts::count_unread(all));
    for (const accounts::Notification& one : all) {
      if (unread == one.is_read || (!page.after.empty() && one.id >= page.after)) continue;
      shown.more = shown.records.size() == page.limit;
      if (shown.more) break;
      model::JsonObject object = one.json();
      const auto token =
          could_activate ? accounts::waiting_token(reader, call.accounts->vault, one.about, now())
                         : std::nullopt;
      if (token) object.add("token", *token);
      shown.records.push_back({one.id, object.text()});
    }
  });
  return reading.reply(shown, "results", std::move(counts));
}

Response mark_read(const Call& call) {
  const Field field{"", "ids"};
  std::optional<std::vector<std::string>> ids;
  if (const std::optional<Json> given = Form(call, {field.key}).find(field.key)) {
    const JsonArray items = as_array(*given, field);
    if (items.size() > accounts::kNotificationsPerPrincipal)
      throw Refusal(Status::kContentTooLarge, "too_many_values",
                    "`ids` has more than anyone has notifications.");
    ids.emplace();
    for (const Json item : items) ids->emplace_back(as_text(item, field, kIdBytes));
  }
  model::JsonObject counts;
  call.node->transact(*call.caller, [&](service::Transaction& transaction) {
    accounts::mark_read(transaction, call.caller->ref, ids);
    counts.add("unread", accounts::count_unread(accounts::notifications_of(
                             transaction.reader(), call.caller->ref, transaction.now())));
  });
  return {.body = counts.text()};
}

}  // namespace

std::vector<Route> notification_routes() {
  return {
      {"GET", "/v1/notifications", Access::kPrincipal, Body::kNone, list_notifications,
       Lane::kSlowReads},
      {"POST", "/v1/notifications/read", Access::kPrincipal, Body::kJson, mark_read, Lane::kWrites},
  };
}

}  // namespace ambit::http
