#include <array>

#include "documents/readers.h"

namespace ambit::documents {
namespace {

using namespace std::string_view_literals;

constexpr std::array kRoleKeys = {"permissions"sv, "includes"sv, "options"sv, "when"sv,
                                  "unmet"sv,       "at"sv,       "assigns"sv, "min_holders"sv,
                                  "max_holders"sv, "owner"sv,    "name"sv,    "presentation"sv};
constexpr std::array kPermissionKeys = {"types"sv, "actions"sv, "reach"sv, "when"sv,
                                        "through_seal"sv};

model::PermissionRecord read_permission(const Field& item) {
  const Fields fields(item, "a permission", kPermissionKeys);
  model::PermissionRecord permission;
  permission.types = fields.required("types").selection();
  permission.actions = fields.required("actions").selection();
  permission.reach =
      static_cast<model::Reach>(fields["reach"].choice({"tree", "below", "members"}).value_or(0));
  permission.when = fields["when"].text();
  permission.through_seal = fields["through_seal"].flag();
  return permission;
}

void read_assigns(const Field& field, model::RoleRecord& role) {
  if (field.is(Node::Kind::kString) && field.node().text == "all") {
    role.assigns = model::Assigns::kAll;
  } else if (field.is(Node::Kind::kString) && field.node().text == "held") {
    role.assigns = model::Assigns::kHeld;
  } else if (field.is(Node::Kind::kList)) {
    role.assignable = field.texts();
  } else if (field) {
    field.refuse("a list of roles, `all` or `held`", "put role keys in `[ ]`");
  }
}

model::RoleRecord read_role(model::Text key, const Field& body) {
  const Fields fields(body.or_absent_if_null(), "a role", kRoleKeys);
  model::RoleRecord role;
  role.key = std::move(key);
  for (const Field& item : fields["permissions"].items()) {
    role.permissions.push_back(read_permission(item));
  }
  role.includes = fields["includes"].texts();
  role.options = fields["options"].texts();
  role.when = fields["when"].text();
  role.unmet = fields["unmet"].text();
  if (std::vector<model::Text> at = fields["at"].texts(); fields["at"].is(Node::Kind::kList)) {
    role.at = std::move(at);
  }
  read_assigns(fields["assigns"], role);
  role.min_holders = fields["min_holders"].count();
  role.max_holders = fields["max_holders"].count();
  role.owner = fields["owner"].text();
  role.name = fields["name"].or_absent_if_null().text();
  role.presentation = read_role_presentation(fields["presentation"]);
  return role;
}

}  // namespace

void read_roles(const Field& map, std::vector<model::RoleRecord>& roles) {
  for (auto& [key, body] : map.entries()) roles.push_back(read_role(std::move(key), body));
}

}  // namespace ambit::documents
