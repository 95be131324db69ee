// Reads nodes as the shapes that records need. Each function reports a node of another shape and
// gives nothing or a default for it, so that the rest of the record is still checked.
#pragma once

#include <array>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "ambit/time.h"
#include "ambit/value.h"
#include "documents/node.h"
#include "model/records.h"

namespace ambit::documents {

// A node, and what messages call it. Without a node, it is a key that was left out.
class Field {
 public:
  Field(const Node* node, std::string_view key, model::Diagnostics& diagnostics)
      : node_(node), key_(key), diagnostics_(&diagnostics) {}

  explicit operator bool() const { return node_ != nullptr; }
  bool is(Node::Kind kind) const { return node_ && node_->kind == kind; }
  // These two need a node.
  const Node& node() const { return *node_; }
  model::Position at() const { return node_->at; }
  model::Diagnostics& diagnostics() const { return *diagnostics_; }

  // A null is an error elsewhere: a `when:` or an `until:` left blank must not mean "always".
  Field or_absent_if_null() const {
    return {is(Node::Kind::kNull) ? nullptr : node_, key_, *diagnostics_};
  }

  std::optional<model::Text> text() const;
  bool flag(bool otherwise = false) const;
  std::optional<std::uint32_t> count() const;
  std::optional<Time> time() const;
  // The index of the word among `words`.
  std::optional<std::size_t> choice(std::initializer_list<std::string_view> words) const;
  Value value() const;
  Properties properties() const;

  std::vector<Field> items() const;
  std::vector<model::Text> texts() const;
  model::Selection selection() const;
  // Of a map whose keys are the document's own names.
  std::vector<std::pair<model::Text, Field>> entries() const;

  // Reports that the node is not `expected`, as in "a list".
  void refuse(std::string_view expected, std::string help) const;
  // For a record that is dropped: the names in it are not reported as undefined elsewhere.
  void set_aside() const;

 private:
  const Node* node_;
  std::string_view key_;
  model::Diagnostics* diagnostics_;
};

// A map whose keys are fixed. It reports the others, and repeated ones.
class Fields {
 public:
  // `noun` is as in "a grant". `keys` must outlive this.
  Fields(const Field& map, std::string_view noun, std::span<const std::string_view> keys);

  Field operator[](std::string_view key) const;
  // Reports its absence.
  Field required(std::string_view key) const;

 private:
  std::size_t index_of(std::string_view key) const;
  void take_unknown(const Node& key, const Node& value);

  Field map_;
  std::string_view noun_;
  std::span<const std::string_view> keys_;
  std::array<const Node*, 20> values_{};
};

}  // namespace ambit::documents
