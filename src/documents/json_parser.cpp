#include <simdjson.h>

#include "documents/json_syntax.h"
#include "documents/locator.h"
#include "documents/node.h"
#include "documents/syntax_fault.h"

namespace ambit::documents {
namespace {

namespace json = simdjson::ondemand;

constexpr std::string_view kBlanks = " \t\n";

// Builds the nodes of one document. Throws SyntaxFault or simdjson_error.
class Composer {
 public:
  Composer(std::string_view text, model::Position start) : text_(text), locator_(text, start) {}

  model::Position last_position() const { return last_; }

  Node node(json::value value, std::size_t depth) {
    const std::string_view token = value.raw_json_token();
    Node made{.at = locate(std::to_address(token.begin()))};
    const json::json_type type = value.type();
    const bool nests = type == json::json_type::object || type == json::json_type::array;
    check_size(made.at, nests ? depth + 1 : depth, ++values_);
    if (type == json::json_type::object) {
      made.kind = Node::Kind::kMap;
      made.children.reserve(6);
      for (json::field field : value.get_object()) {
        const model::Position at = locate(field.key().raw() - 1);
        made.children.push_back(
            {Node::Kind::kString, at, std::string(field.unescaped_key().value())});
        made.children.push_back(node(field.value(), depth + 1));
      }
    } else if (type == json::json_type::array) {
      made.kind = Node::Kind::kList;
      for (const json::value item : value.get_array())
        made.children.push_back(node(item, depth + 1));
    } else if (type == json::json_type::string) {
      made.kind = Node::Kind::kString;
      made.text = value.get_string().value();
    } else {
      made.text = token.substr(0, token.find_last_not_of(kBlanks) + 1);
      made.kind = check_word(value, type, made.text);
    }
    return made;
  }

 private:
  model::Position locate(const char* byte) {
    return last_ = locator_.at(static_cast<std::size_t>(byte - text_.data()));
  }

  static Node::Kind check_word(json::value& value, json::json_type type, std::string_view word) {
    if (type == json::json_type::number) {
      value.get_double().value();
      return Node::Kind::kNumber;
    }
    if (word == "null") return Node::Kind::kNull;
    value.get_bool().value();
    return Node::Kind::kBool;
  }

  std::string_view text_;
  Locator locator_;
  model::Position last_;
  std::size_t values_ = 0;
};

class Parser {
 public:
  // It pads `text`, as simdjson reads past the end.
  Parser(std::string& text, model::Diagnostics& diagnostics, const DocumentSink& sink)
      : text_(text), size_(text.size()), diagnostics_(diagnostics), sink_(sink) {
    text.append(simdjson::SIMDJSON_PADDING, ' ');
  }

  std::string_view text() const { return {text_.data(), size_}; }

  // `part` lies in the text, and starts at `start`.
  void parse(std::string_view part, model::Position start) {
    try {
      sink_(compose(part, start));
    } catch (const SyntaxFault& fault) {
      fault.report(part, diagnostics_);
    }
  }

 private:
  Node compose(std::string_view part, model::Position start) {
    Composer composer(part, start);
    std::string problem = "more follows the end of the value";
    try {
      const auto capacity = static_cast<std::size_t>(text_.data() + text_.size() - part.data());
      json::document document = parser_.iterate(part.data(), part.size(), capacity);
      Node root = composer.node(document.get_value(), 0);
      if (document.current_location().error() == simdjson::OUT_OF_BOUNDS) return root;
    } catch (const simdjson::simdjson_error& error) {
      problem = error.what();
    }
    if (const std::optional<JsonFault> fault = find_json_fault(part)) {
      throw SyntaxFault(Locator(part, start).at(fault->offset), fault->message, fault->help);
    }
    if (composer.last_position().line == 0) {
      throw SyntaxFault(start, "a document must be a JSON object",
                        R"(write it as in {"entities": [{"id": "device:pump-1"}]})");
    }
    throw SyntaxFault(composer.last_position(), "this JSON cannot be read: " + problem,
                      "check the value here; a number may be too large");
  }

  const std::string& text_;
  std::size_t size_;
  model::Diagnostics& diagnostics_;
  const DocumentSink& sink_;
  json::parser parser_;
};

}  // namespace

void parse_json(std::string& text, std::uint32_t file, model::Diagnostics& diagnostics,
                const DocumentSink& sink) {
  Parser parser(text, diagnostics, sink);
  parser.parse(parser.text(), {file, 1, 1});
}

void parse_json_lines(std::string& text, std::uint32_t file, model::Diagnostics& diagnostics,
                      const DocumentSink& sink) {
  Parser parser(text, diagnostics, sink);
  std::string_view rest = parser.text();
  if (rest.starts_with("{\n") || rest.starts_with("[\n")) {
    return SyntaxFault(
               {file, 1, 1}, "a document in JSON Lines cannot span lines",
               "give the file a name that ends in `.json`, or put each document on one line")
        .report(rest, diagnostics);
  }
  for (std::uint32_t number = 1; !rest.empty(); ++number) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    if (line.find_first_not_of(kBlanks) != std::string_view::npos)
      parser.parse(line, {file, number, 1});
  }
}

}  // namespace ambit::documents
