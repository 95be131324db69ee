#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ambit/time.h"
#include "ambit/value.h"
#include "model/diagnostics.h"

namespace ambit::documents {

// One entry of a document's `tests`.
struct TestCase {
  enum class Kind : std::uint8_t { kCheck, kList, kWho };

  Kind kind = Kind::kCheck;
  std::string name;
  model::Position at;
  // `file:line`
  std::string where;

  // Refs. kWho has no subject, and kList no resource.
  model::Text subject;
  model::Text resource;
  Properties subject_properties;
  Properties resource_properties;
  Properties context;
  std::optional<Time> time;

  // For kCheck.
  std::vector<model::Text> allow;
  std::vector<model::Text> deny;
  std::optional<model::Text> reason;

  // For kList and kWho.
  model::Text action;
  model::Text type;
  std::vector<model::Text> expect;
};

}  // namespace ambit::documents
