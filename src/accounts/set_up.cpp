#include "accounts/set_up.h"

#include <algorithm>

#include "accounts/account.h"
#include "accounts/failure.h"
#include "admin/people.h"
#include "model/text.h"
#include "service/links.h"

namespace ambit::accounts {
namespace {

using service::Transaction;

constexpr std::string_view kSetUpRow = "set_up";

// What the model makes an administrator of.
struct Post {
  std::string type;
  std::string role;
};

std::optional<Post> find_post(const engine::State& state) {
  const std::vector<model::Type>& types = state.schema->types();
  const auto person = std::ranges::find_if(types, [](const model::Type& type) {
    return admin::is_person(type) && type.parents[model::kPlatform];
  });
  const model::Type& platform = types[model::kPlatform];
  const model::Operation administer = platform.operation(platform.expand("administer").front());
  for (model::RoleId id = 0; person != types.end() && id < state.roles->size(); ++id) {
    const model::Role& role = (*state.roles)[id];
    const engine::Access access(*state.schema, *state.roles, id, {}, {});
    if (role.owner.empty() && role.at[model::kPlatform] &&
        access.coverage[administer].reaches(engine::Relation::kSelf))
      return Post{person->name, role.key};
  }
  return std::nullopt;
}

std::optional<Post> vacant_post(const Transaction& transaction) {
  if (!administrators(transaction.version().snapshot, transaction.now()).empty())
    return std::nullopt;
  return find_post(transaction.state());
}

service::Link logged_link(Transaction& transaction, const std::string& principal) {
  transaction.record({"link_made", "", {principal}, "for the first administrator"});
  return service::issue_link(transaction, principal);
}

}  // namespace

std::vector<std::string> administrators(const Snapshot& snapshot, Time now) {
  std::vector<std::string> refs = admin::who_may(snapshot, "administer", model::kRootRef, now);
  std::erase_if(refs, [&](const std::string& ref) {
    return !admin::is_person(snapshot.state(), snapshot.state().find(ref));
  });
  return refs;
}

std::optional<service::Link> first_link(service::Node& node) {
  bool is_done = false;
  node.read([&](store::Reader& reader) { is_done = reader.row(kSetUpRow, "").has_value(); });
  std::optional<service::Link> link;
  if (is_done) return link;
  node.transact({}, [&](Transaction& transaction) {
    if (transaction.reader().row(kSetUpRow, "")) return;
    const auto refs = administrators(transaction.version().snapshot, transaction.now());
    const auto has_a_way_in = [&](const std::string& ref) {
      return can_sign_in(transaction.reader(), ref) ||
             service::link_expiry(transaction.reader(), ref, transaction.now());
    };
    if (refs.empty()) {
      link = founding_link(transaction);
    } else if (std::ranges::none_of(refs, has_a_way_in)) {
      link = logged_link(transaction, refs.front());
    }
    if (link || !refs.empty()) transaction.put({.kind = std::string(kSetUpRow), .json = "{}"});
  });
  return link;
}

std::optional<service::Link> founding_link(Transaction& transaction) {
  if (!vacant_post(transaction)) return std::nullopt;
  return logged_link(transaction, std::string(model::kRootRef));
}

std::string create_administrator(Transaction& transaction, std::string_view email) {
  const std::optional<Post> post = vacant_post(transaction);
  if (!post) throw invalid("invalid_link", "The link is void: the store has an administrator now.");
  if (email.find('@') == std::string_view::npos || model::id_fault(email))
    throw invalid("invalid_field", "`email` must be the new administrator's email address.");
  std::string ref = Ref(post->type, email).to_string();
  if (transaction.state().find(ref) != engine::kNoEntity)
    throw conflict("id_taken", model::quote(ref) + " exists. Give another email.");
  model::Change change;
  const model::Position at{change.diagnostics.add_file("the first administrator")};
  model::EntityRecord& person = change.put.entities.emplace_back().record;
  person.id = {ref, at};
  person.attrs.push_back({{"email", at}, email, at});
  model::GrantRecord& grant = change.put.grants.emplace_back().record;
  grant.to = person.id;
  grant.role = {post->role, at};
  grant.at = {std::string(model::kRootRef), at};
  transaction.change(std::move(change), admin::Caller::the_operator());
  return ref;
}

}  // namespace ambit::accounts
