// What a change gets in reply, whether it is made or refused.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "http/message.h"
#include "service/node.h"

namespace ambit::http {

// The `file` of a diagnostic about an imported table.
inline constexpr std::string_view kTableFile = "the file";

struct ChangeSource {
  enum class Form : std::uint8_t {
    kBody,
    kBuilt,  // By a route, so the caller knows only the record
    kTable,  // Its faults have a row and a column
  };

  std::string_view json;
  Form form = Form::kBody;
};

Response reply_to_change(const service::Outcome& outcome, const admin::Caller& caller,
                         const ChangeSource& source, std::string_view public_url, bool dry_run);
Response refuse_change(const admin::Refusal& refusal, const ChangeSource& source);

// Also as the audit log and the stream show them.
std::string edit_json(const model::Edit& edit);
std::string link_json(const service::Link& link, std::string_view public_url);

}  // namespace ambit::http
