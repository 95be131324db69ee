#include "accounts/notifications.h"

#include <fmt/format.h>

#include <algorithm>

#include <set>

#include "engine/state.h"
#include "service/json_record.h"
#include "service/secrets.h"

namespace ambit::accounts {
namespace {

constexpr std::string_view kNotificationRow = "notification";

void save(service::Transaction& transaction, const std::string& principal,
          const Notification& notification) {
  transaction.put({std::string(kNotificationRow), notification.id, principal,
                   notification.json().text(), notification.time + kNotificationLife});
}

}  // namespace

model::JsonObject Notification::json() const {
  model::JsonObject object;
  object.add("id", id).add("time", format_time(time)).add("kind", kind).add("text", text);
  return object.add("scope", scope).add("about", about).add("read", is_read);
}

void notify(service::Transaction& transaction, const std::vector<std::string>& principals,
            Notification notification) {
  notification.time = transaction.now();
  const std::uint64_t entry = transaction.reader().head().last.entry;
  for (const std::string& principal : std::set(principals.begin(), principals.end())) {
    if (transaction.state().find(principal) == engine::kNoEntity) continue;
    const auto rows = transaction.reader().rows_of(kNotificationRow, principal);
    for (std::size_t i = 0; i + kNotificationsPerPrincipal <= rows.size(); ++i)
      transaction.remove(kNotificationRow, rows[i].key);
    notification.id = fmt::format("{:012x}{}", entry, service::random_id());
    save(transaction, principal, notification);
  }
}

std::vector<Notification> notifications_of(store::Reader& reader, const std::string& principal,
                                           Time now) {
  const std::vector<store::AccountRow> rows = reader.rows_of(kNotificationRow, principal);
  std::vector<Notification> found;
  for (const store::AccountRow& row : rows) {
    if (row.expires <= now) continue;
    const service::JsonRecord record = service::JsonRecord::stored(row.json);
    found.push_back({record.text("kind"), record.text("text"), record.text("scope"),
                     record.text("about"), row.key, record.time("time").value_or(Time()),
                     record.flag("read")});
  }
  std::ranges::reverse(found);
  return found;
}

std::size_t count_unread(const std::vector<Notification>& notifications) {
  return static_cast<std::size_t>(std::ranges::count(notifications, false, &Notification::is_read));
}

void mark_read(service::Transaction& transaction, const std::string& principal,
               const std::optional<std::vector<std::string>>& ids) {
  for (Notification& one : notifications_of(transaction.reader(), principal, transaction.now())) {
    if (one.is_read || (ids && std::ranges::count(*ids, one.id) == 0)) continue;
    one.is_read = true;
    save(transaction, principal, one);
  }
}

}  // namespace ambit::accounts
