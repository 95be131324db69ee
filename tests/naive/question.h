#pragma once

#include <optional>
#include <string>

#include "ambit/query.h"
#include "ambit/request.h"
#include "naive/world.h"

namespace ambit::naive {

// A request that owns its parts. It also stands for a list of the resource's type, and for a "who"
// of the subject's type. The three views for the engine must not outlive it.
struct Question {
  Id subject{};
  std::string action{};
  Id resource{};
  std::optional<Properties> context{};
  std::optional<Properties> subject_properties{};
  std::optional<Properties> action_properties{};
  std::optional<Properties> resource_properties{};
  std::optional<Time> time{};

  Request request() const;
  ListQuery list_query() const;
  WhoQuery who_query() const;

  // As JSON, for the message of a failed test.
  std::string to_string() const;
};

// Null if the properties or the entry are not there.
const Value& property(const std::optional<Properties>& properties, const std::string& name);

}  // namespace ambit::naive
