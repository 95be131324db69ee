// What the stored facts settle of a condition, and what they leave to a request.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "engine/decide/question.h"

namespace ambit::admin::impact {

enum class Holds : std::uint8_t { kNever, kSometimes, kAlways };

// Over all that a request could supply; it errs towards kSometimes. For one condition, two
// questions that add the same to `trace` give the same truth for every request.
Holds foresee(const model::Condition& condition, const engine::Question& question,
              std::string& trace);

// It is false unless the resource is the subject or a child of it.
bool is_about_own(const model::Condition& condition);

// What some conditions tell apart. Among subjects that are described alike, and resources that are,
// they judge all pairs alike, except those in which the resource names the subject.
class Readings {
 public:
  // It must outlive this object.
  void add(const model::Condition& condition);
  bool read_subject() const { return !subject_.tests.empty() || !subject_.names.empty(); }
  bool read_resource() const {
    return !resource_.tests.empty() || !resource_.names.empty() || !naming_.empty();
  }

  // Each reads only that part of the question.
  void describe_subject(const engine::Question& question, std::string& description) const;
  void describe_resource(const engine::Question& question, std::string& description) const;
  // Adds the texts of the resource that are compared with `subject.ref`.
  void find_named(const engine::Question& question, std::vector<std::string>& refs) const;

 private:
  struct Part {
    // They read nothing else, so their outcome is all that matters.
    std::vector<const model::Expression*> tests;
    // Their values matter.
    std::vector<const model::Name*> names;
  };

  void add(const model::Expression& expression);
  static void describe(const Part& part, const engine::Question& question,
                       std::string& description);

  std::set<std::string_view> sources_;
  Part subject_;
  Part resource_;
  std::vector<const model::Name*> naming_;
};

}  // namespace ambit::admin::impact
