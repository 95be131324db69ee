#include <array>
#include <string>

#include "fuzz_target.h"
#include "model/evaluation.h"

namespace {

using ambit::Value;
namespace model = ambit::model;

// Gives names values of every kind, by the length of their key.
class MixedBindings final : public model::Bindings {
 public:
  model::Operand look_up(const model::Name& name) const noexcept override {
    return model::operand_of(&values_[name.key.size() % values_.size()]);
  }

 private:
  std::array<Value, 6> values_ = {
      Value(), true, 2.5, "text", Value::List{"a", 1}, ambit::Properties{{"a", 1}}};
};

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string source(reinterpret_cast<const char*>(data), size);
  const auto parsed = model::parse_condition(source);
  if (const auto* error = std::get_if<model::SyntaxError>(&parsed)) {
    require(error->offset <= size, "an error points into the condition");
    require(!error->message.empty() && !error->help.empty(), "an error has a message and help");
    return 0;
  }
  const MixedBindings bindings;
  const model::Truth truth = model::evaluate(std::get<model::Condition>(parsed).root, bindings);
  // The longer text may be past a limit.
  const auto negated = model::parse_condition("!(" + source + ")");
  if (const auto* condition = std::get_if<model::Condition>(&negated)) {
    const model::Truth opposite = model::evaluate(condition->root, bindings);
    require((truth == model::Truth::kUnknown) == (opposite == model::Truth::kUnknown) &&
                (truth == model::Truth::kUnknown || truth != opposite),
            "`!` swaps true and false, and keeps unknown");
  }
  return 0;
}
