#include "http/reading.h"

#include "http/digest.h"
#include "model/json_writer.h"
#include "service/node.h"

namespace ambit::http {

Reading::Reading(const Call& call, std::initializer_list<std::string_view> names)
    : query_(call.request.query, names),
      asker_(call.caller_in_area()),
      caller_(call.snapshot, asker_, now()),
      identity_(std::string(call.request.path) + query_.identity()) {
  if (asker_.admin_area) caller_.require("administer", model::kRootRef);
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

Response Reading::reply(const admin::Shown& shown, std::string_view key,
                        model::JsonObject object) const {
  if (shown.total) object.add("total", *shown.total);
  return {.body = object
                      .add_json(key, model::json_array(shown.records,
                                                       [](const auto& record) {
                                                         return std::string_view(record.json);
                                                       }))
                      .add("next_cursor",
                           shown.more ? seal_cursor(identity_, shown.records.back().key) : "")
                      .text()};
}

Response list_credentials(const Call& call, bool sessions) {
  const Reading reading(call, {"principal", "limit", "cursor"});
  const std::string_view principal = reading.query().find("principal").value_or(call.caller->ref);
  if (principal != call.caller->ref) reading.caller().require("manage_credentials", principal);
  std::vector<admin::Shown::Record> all;
  call.node->read([&](store::Reader& reader) {
    for (const service::TokenInfo& token : call.version->tokens_of(principal)) {
      if (token.session.has_value() != sessions || (sessions && !call.node->is_live(token, reader)))
        continue;
      model::JsonObject object = token.json();
      if (const std::optional<Time> used = call.node->last_use(token, reader))
        object.add("last_used", format_time(*used));
      if (token.id == call.credential->id) object.add("current", true);
      all.push_back({token.id, object.text()});
    }
  });
  return reading.reply(admin::Shown::page_of(std::move(all), reading.page()));
}

}  // namespace ambit::http
