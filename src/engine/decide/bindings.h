#pragma once

#include "engine/decide/question.h"
#include "model/evaluation.h"

namespace ambit::engine {

// What the names in a condition stand for, in one question.
class QuestionBindings final : public model::Bindings {
 public:
  explicit QuestionBindings(const Question& question) noexcept : question_(question) {}

  model::Operand look_up(const model::Name& name) const noexcept override;

 private:
  const Question& question_;
};

}  // namespace ambit::engine
