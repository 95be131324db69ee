#include "model/relocate.h"

namespace ambit::model {
namespace {

class Mover {
 public:
  explicit Mover(Position at) : at_(at) {}

  template <typename... Parts>
  void all(Parts&... parts) const {
    (move(parts), ...);
  }

 private:
  void move(Position& position) const { position = at_; }
  void move(Text& text) const { all(text.at); }
  void move(Selection& selection) const { all(selection.listed, selection.at); }
  void move(AttrValue& value) const { all(value.name, value.at); }
  void move(AttrRecord& record) const { all(record.name, record.to); }
  void move(BundleRecord& record) const { all(record.name, record.actions); }
  void move(PermissionRecord& record) const { all(record.types, record.actions, record.when); }
  void move(PatternRecord::Verb& verb) const { all(verb.name, verb.action); }
  void move(PatternRecord& record) const { all(record.pattern, record.verbs); }
  void move(Presentation& shown) const {
    all(shown.types, shown.fields, shown.fields_or_actions, shown.scope_actions);
  }
  void move(Facts& facts) const {
    for (EntityRecord& record : facts.entities) relocate(record, at_);
    for (GrantRecord& record : facts.grants) relocate(record, at_);
    for (RuleRecord& record : facts.rules) relocate(record, at_);
  }
  template <typename Part>
  void move(std::optional<Part>& part) const {
    if (part) move(*part);
  }
  template <typename Part>
  void move(std::vector<Part>& parts) const {
    for (Part& part : parts) move(part);
  }

  Position at_;
};

}  // namespace

void relocate(TypeRecord& record, Position at) {
  Mover(at).all(record.name, record.parents, record.members, record.actions, record.bundles,
                record.attrs, record.support_role, record.admin_role, record.on_create,
                record.topics, record.routes, record.presentation);
}

void relocate(RoleRecord& record, Position at) {
  Mover(at).all(record.key, record.permissions, record.includes, record.options, record.when,
                record.unmet, record.at, record.assignable, record.owner, record.name,
                record.presentation);
}

void relocate(EntityRecord& record, Position at) {
  Mover(at).all(record.id, record.parent, record.attrs, record.groups, record.created_by,
                record.ruled);
}

void relocate(GrantRecord& record, Position at) {
  Mover(at).all(record.to, record.holding, record.role, record.at, record.with, record.without);
}

void relocate(RuleRecord& record, Position at) {
  Mover(at).all(record.at, record.who, record.holding, record.only, record.outside, record.actions,
                record.resource);
}

}  // namespace ambit::model
