#include "http/reading.h"

#include "http/digest.h"
#include "model/json_writer.h"

namespace ambit::http {

Reading::Reading(const Call& call, std::initializer_list<std::string_view> names)
    : query_(call.request.query, names),
      caller_(call.snapshot, *call.caller, now()),
      identity_(std::string(call.request.path) + query_.identity()) {
  const std::string_view cursor = query_.find("cursor").value_or("");
  if (cursor.empty()) return;
  std::optional<std::string> key = open_cursor(identity_, cursor);
  if (!key) {
    throw Refusal(Status::kBadRequest, "invalid_token",
                  "`cursor` is malformed or belongs to another query; send it with the same "
                  "parameters, or start again without it.");
  }
  after_ = std::move(*key);
}

Response Reading::reply(const admin::Shown& shown) const {
  return {.body = model::JsonObject()
                      .add_json("results", model::json_array(shown.records,
                                                             [](const auto& record) {
                                                               return std::string_view(record.json);
                                                             }))
                      .add("next_cursor",
                           shown.more ? seal_cursor(identity_, shown.records.back().key) : "")
                      .text()};
}

}  // namespace ambit::http
