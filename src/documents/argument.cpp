#include "documents/argument.h"

#include <stdexcept>

#include "documents/fields.h"
#include "documents/yaml_scalar.h"
#include "model/text.h"

namespace ambit::documents {

Properties read_properties(const std::string& text, const std::string& option) {
  model::Diagnostics diagnostics;
  const std::uint32_t file = diagnostics.add_file(option);
  Properties properties;
  const std::size_t equals = text.find('=');
  const std::string key = text.substr(0, equals);
  if (model::find_invalid_utf8(text)) {
    diagnostics.error({file}, model::quote(text) + " is not valid UTF-8",
                      "check the terminal's encoding");
  } else if (text.starts_with('{')) {
    std::string json = text;
    parse_json(json, file, diagnostics, [&](const Node& root) {
      properties = Field(&root, option, diagnostics).properties();
    });
  } else if (equals == std::string::npos || equals == 0) {
    diagnostics.error({file}, model::quote(text) + " is neither KEY=VALUE nor a JSON object",
                      "write it as in `mfa=true`");
  } else if (const std::string value = text.substr(equals + 1); value.find_first_of("[{\"") == 0) {
    std::string json = "[" + value + "]";
    parse_json(json, file, diagnostics, [&](const Node& root) {
      if (root.children.size() > 1)
        diagnostics.error({file}, "there is more than one value", "put them in `[ ]`");
      properties.set(key, Field(&root.children.front(), key, diagnostics).value());
    });
  } else {
    const Node scalar{
        value.empty() ? Node::Kind::kString : plain_scalar_kind(value), {file}, value};
    properties.set(key, Field(&scalar, key, diagnostics).value());
  }
  if (diagnostics.failed()) throw std::invalid_argument(diagnostics.sorted().front().to_string());
  return properties;
}

}  // namespace ambit::documents
