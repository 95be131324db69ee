#pragma once

#include "engine/decide/resource.h"
#include "engine/decide/subject.h"
#include "model/condition.h"

namespace ambit::engine {

// A request for one action, with its names resolved. It views all that it holds.
struct Question {
  model::Operation operation() const noexcept { return resource.type->operation(action); }
  // Whether the condition is true of this question.
  bool meets(const model::Condition& condition) const noexcept;

  const State& state;
  const Moment& moment;
  const Subject& subject;
  model::ActionId action;
  const Resource& resource;
  const Circumstances& given;
};

}  // namespace ambit::engine
