// What the parts of the evaluator share. Other tests need only evaluator.h.
#pragma once

#include <string>

#include "naive/fault.h"
#include "naive/question.h"
#include "naive/world.h"

namespace ambit::naive {

// One action of one question, once its resource and subject have been found.
struct Hearing {
  const World& world;
  const Question& question;
  // Never a bundle.
  const std::string& action;
  // Null if the subject is unknown.
  const Entity* subject;
  // Stored, or standing where the request's properties put it.
  const Entity& resource;
  // From the resource to the root, both included.
  Entities way_up;
  Time now;
  Fault fault;

  // Always false in the true evaluator: read past every use to see the specification.
  bool planted(Fault candidate) const { return fault == candidate; }
};

bool is_live(const Hearing& hearing, const Grant& grant);
Strings effective_roles(const Hearing& hearing, const Grant& grant);
bool matches_subject(const Hearing& hearing, const Grantee& grantee);
bool subject_is_in_group_of_type(const Hearing& hearing, const std::string& group_type);

// Null if the name is missing.
Value value_of(const Hearing& hearing, const Name& name);
// True also if there is no condition.
bool holds(const Hearing& hearing, const std::optional<Condition>& condition);

}  // namespace ambit::naive
