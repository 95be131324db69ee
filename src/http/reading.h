#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "admin/reads/records.h"
#include "http/route.h"
#include "http/target.h"
#include "model/json_writer.h"

namespace ambit::http {

// A request for records: its query, its caller's rights, and its page. A cursor holds the last
// record's key and nothing of this process, so it outlives writes and restarts.
class Reading {
 public:
  // `names` are the route's parameters. Throws Refusal, also in the admin area to anyone who lacks
  // `administer`.
  Reading(const Call& call, std::initializer_list<std::string_view> names);

  const Query& query() const noexcept { return query_; }
  const admin::Onlooker& caller() const noexcept { return caller_; }
  // These view this object.
  std::optional<Ref> ref(std::string_view name) const { return query_.find(name); }
  Page page() const {
    return {after_, query_.limit(kRecordPages), query_.flag("total").value_or(false)};
  }
  std::string_view matching() const { return query_.find("matching").value_or(""); }

  // The page goes into `object` under `key`.
  Response reply(const admin::Shown& shown, std::string_view key = "results",
                 model::JsonObject object = {}) const;

 private:
  Query query_;
  admin::Caller asker_;
  admin::Onlooker caller_;
  std::string identity_;
  std::string after_;
};

// The caller's own API tokens or sessions, or with `?principal=` another's.
Response list_credentials(const Call& call, bool sessions);

}  // namespace ambit::http
