// The decision, written from the specification alone and with no thought for speed. It must share
// no logic with the engine: a mistake common to both would go unseen.
#pragma once

#include <string>

#include "naive/fault.h"
#include "naive/question.h"
#include "naive/world.h"

namespace ambit::naive {

struct Verdict {
  bool allowed = false;
  // As Decision::code spells it.
  std::string code{};

  bool operator==(const Verdict&) const = default;
};

Verdict decide(const World& world, const Question& question, Fault fault = Fault::kNone);

// The ids, in byte order, of the stored entities of the resource's type for which `decide` allows.
Strings list(const World& world, Question question, Fault fault = Fault::kNone);
// Likewise, of the stored principals of the subject's type.
Strings who(const World& world, Question question, Fault fault = Fault::kNone);

}  // namespace ambit::naive
