#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>

#include "ambit/limits.h"
#include "model/condition.h"
#include "model/condition_lexer.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::model {
namespace {

using Op = Expression::Op;

// Each in the order of its enum.
constexpr std::array<std::string_view, 4> kRoots = {"subject", "resource", "action", "context"};
constexpr std::array<std::string_view, 4> kFields = {"id", "ref", "parent", "created_by"};

constexpr std::array<std::pair<std::string_view, Op>, 7> kRelations = {{
    {"==", Op::kEqual},
    {"!=", Op::kNotEqual},
    {"<", Op::kLess},
    {"<=", Op::kLessOrEqual},
    {">", Op::kGreater},
    {">=", Op::kGreaterOrEqual},
    {"in", Op::kIn},
}};

Expression apply(Op op, Expression first) {
  Expression applied{.op = op};
  applied.operands.push_back(std::move(first));
  return applied;
}

// Recursive descent, loosest operator first. `depth` bounds the recursion here, and the height of
// the tree for all that walk it later.
class Parser {
 public:
  explicit Parser(std::string_view source) : tokens_(split_into_tokens(source)) {}

  Expression whole() {
    Expression expression = either(0);
    if (peek().kind != Token::Kind::kEnd) {
      unexpected("an operator", "join conditions with `&&` or `||`, and negate with `!`");
    }
    return expression;
  }

 private:
  Expression either(std::size_t depth) { return chain(Op::kOr, "||", &Parser::both, depth); }
  Expression both(std::size_t depth) { return chain(Op::kAnd, "&&", &Parser::relation, depth); }

  Expression chain(Op op, std::string_view symbol, Expression (Parser::*part)(std::size_t),
                   std::size_t depth) {
    Expression first = (this->*part)(depth);
    if (peek().text != symbol) return first;
    Expression all = apply(op, std::move(first));
    while (take(symbol)) all.operands.push_back((this->*part)(depth));
    return all;
  }

  Expression relation(std::size_t depth) {
    Expression left = negation(depth);
    for (bool chained = false; const std::optional<Op> op = take_relation(); chained = true) {
      // `a == b == c` deepens all that came before it, so these are counted across the condition.
      if (chained) deeper(chained_relations_++);
      left = apply(*op, std::move(left));
      left.operands.push_back(negation(depth));
    }
    return left;
  }

  std::optional<Op> take_relation() {
    for (const auto& [symbol, op] : kRelations) {
      if (take(symbol)) return op;
    }
    return std::nullopt;
  }

  Expression negation(std::size_t depth) {
    return take("!") ? apply(Op::kNot, negation(deeper(depth))) : primary(depth);
  }

  Expression primary(std::size_t depth) {
    if (take("(")) {
      Expression inner = either(deeper(depth));
      expect(")", "close the parenthesis");
      return inner;
    }
    if (take("has")) {
      const char* help = "write it as in `has(resource.status)`";
      expect("(", help);
      Expression has{.op = Op::kHas, .name = name()};
      expect(")", help);
      return has;
    }
    if (peek().kind == Token::Kind::kWord && peek().text != "true" && peek().text != "false") {
      return {.op = Op::kName, .name = name()};
    }
    return {.literal =
                literal(depth, "a value", "write a name such as `resource.status`, or a literal")};
  }

  Value literal(std::size_t depth, std::string_view wanted, std::string help) {
    if (take("true")) return true;
    if (take("false")) return false;
    if (peek().kind == Token::Kind::kLiteral) return std::move(tokens_[next_++].literal);
    if (!take("[")) unexpected(wanted, std::move(help));
    const std::size_t inner = deeper(depth);
    Value::List items;
    while (!take("]")) {
      items.push_back(literal(inner, "a literal",
                              "a list holds literals, with text in quotes; to compare with names, "
                              "write `x == a || x == b`"));
      if (peek().text != "]") expect(",", "separate the items with commas, and close the list");
    }
    return items;
  }

  Name name() {
    const auto* root = std::ranges::find(kRoots, peek().text);
    if (root == kRoots.end()) {
      unexpected(
          "a name that starts with `subject`, `resource`, `action` or `context`",
          peek().text == "null"
              ? "test for a missing value with `!has(name)`"
              : Suggestion(peek().text)
                    .among(kRoots)
                    .help_or(fmt::format("write it as in {}; if it is text, put it in quotes",
                                         quote(fmt::format("context.{}", peek().text)))));
    }
    ++next_;
    const std::string help = fmt::format("write it as in `{}.id`", *root);
    expect(".", help);
    if (peek().kind != Token::Kind::kWord) unexpected("a field's name", help);
    Name name{.root = static_cast<Name::Root>(root - kRoots.begin()),
              .key = std::string(tokens_[next_++].text)};
    if (name.root == Name::Root::kSubject || name.root == Name::Root::kResource) {
      name.field = static_cast<Name::Field>(std::ranges::find(kFields, name.key) - kFields.begin());
    }
    if (peek().text == "." || peek().text == "(" || peek().text == "[") {
      fail(fmt::format("{} cannot be followed by {}", quote(name.to_string()), quote(peek().text)),
           "a name has two parts; there are no nested fields, indexes or functions but `has`");
    }
    return name;
  }

  std::size_t deeper(std::size_t depth) const {
    if (depth == limits::kConditionDepth) {
      fail(fmt::format("it is nested more than {} deep, the limit", limits::kConditionDepth),
           "simplify it, or split it over several permissions");
    }
    return depth + 1;
  }

  const Token& peek() const { return tokens_[next_]; }
  bool take(std::string_view text) {
    if (peek().text != text) return false;
    ++next_;
    return true;
  }
  void expect(std::string_view text, std::string help) {
    if (!take(text)) unexpected(quote(text), std::move(help));
  }
  [[noreturn]] void unexpected(std::string_view wanted, std::string help) const {
    fail(fmt::format("expected {}, found {}", wanted,
                     peek().kind == Token::Kind::kEnd ? "the end" : quote(peek().text)),
         std::move(help));
  }
  [[noreturn]] void fail(std::string message, std::string help) const {
    throw SyntaxFailure({peek().offset, std::move(message), std::move(help)});
  }

  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  std::size_t chained_relations_ = 0;
};

bool mentions(const Expression& expression, Name::Root root) noexcept {
  if (expression.op == Op::kName || expression.op == Op::kHas) return expression.name.root == root;
  return std::ranges::any_of(expression.operands,
                             [&](const Expression& operand) { return mentions(operand, root); });
}

}  // namespace

bool Condition::reads(Name::Root name_root) const noexcept { return mentions(root, name_root); }

std::string Name::to_string() const {
  return fmt::format("{}.{}", kRoots.at(static_cast<std::size_t>(root)), key);
}

std::variant<Condition, SyntaxError> parse_condition(std::string_view source) {
  if (source.size() > limits::kConditionBytes) {
    return SyntaxError{
        0, fmt::format("it is longer than {} bytes, the limit", limits::kConditionBytes),
        "use a group or a list attribute in place of a long list"};
  }
  try {
    Expression root = Parser(source).whole();
    return Condition{std::string(source), std::move(root)};
  } catch (const SyntaxFailure& failure) {
    return failure.error();
  }
}

}  // namespace ambit::model
