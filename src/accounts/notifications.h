#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "service/transaction.h"

namespace ambit::accounts {

inline constexpr std::chrono::days kNotificationLife{90};
// Past it, the oldest go.
inline constexpr std::size_t kNotificationsPerPrincipal = 1000;

struct Notification {
  std::string kind{};
  std::string text{};
  std::string scope{};
  // The id of the support token or the emergency request that it is about.
  std::string about{};

  // `notify` fills these in. Ids are in the order of time.
  std::string id{};
  Time time{};
  bool is_read = false;

  model::JsonObject json() const;
};

void notify(service::Transaction& transaction, const std::vector<std::string>& principals,
            Notification notification);

// Newest first.
std::vector<Notification> notifications_of(store::Reader& reader, const std::string& principal,
                                           Time now);
std::size_t count_unread(const std::vector<Notification>& notifications);
// Those with these ids, or all. It passes over ids that are not the principal's.
void mark_read(service::Transaction& transaction, const std::string& principal,
               const std::optional<std::vector<std::string>>& ids);

}  // namespace ambit::accounts
