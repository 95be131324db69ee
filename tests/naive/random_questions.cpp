#include "naive/evaluator.h"
#include "naive/generator.h"
#include "naive/random_world.h"

namespace ambit::naive {
namespace {

class QuestionMaker {
 public:
  QuestionMaker(const World& world, std::uint64_t seed)
      : world_(world),
        principals_(principals_of(world)),
        groups_(groups_of(world)),
        random_(seed) {}

  Question next() {
    Question question = aimed();
    // Aim often misses. A wrong allow is likeliest one small step from a right one, so half the
    // questions start from a hit.
    for (int tries = random_.percent(50) ? 5 : 0; tries > 0 && misses(question); --tries) {
      question = aimed();
    }
    if (random_.percent(20)) make_resource_unstored(question);
    if (random_.percent(30)) disturb(question);
    return question;
  }

  // The same but for its circumstances, which a batch or a cache must not overlook.
  Question echo(Question question) {
    question.context = random_properties();
    question.time = random_time();
    return question;
  }

  const Entity& any_of(const Entities& candidates, const Entity&& otherwise) = delete;

 private:
  const Entity& any_of(const Entities& candidates, const Entity& otherwise) {
    return candidates.empty() ? otherwise : *random_.pick(candidates);
  }

  Entities members_of(const Entity& group) const {
    return entities_where(world_,
                          [&](const Entity& each) { return is_member(world_, each, group); });
  }

  Entities of_type(const std::string& type) const {
    return entities_where(world_, [&](const Entity& each) { return each.id.type == type; });
  }

  // Likely to match, but with no regard for suspension, `until` or `without`.
  const Entity& subject_for(const Grantee& grantee, int holdings_left = 2) {
    const Entity& anybody = *random_.pick(principals_);
    if (!grantee.id) return random_.percent(80) ? anybody : random_.pick(world_.entities);
    const Id& id = *grantee.id;
    if (!grantee.holding.empty()) {
      std::vector<const Grant*> there;
      for (const Grant& grant : world_.grants) {
        if (grant.at == id) there.push_back(&grant);
      }
      if (there.empty() || holdings_left == 0) return anybody;
      return subject_for(random_.pick(there)->to, holdings_left - 1);
    }
    const Entity& entity =
        id.is_wildcard() ? any_of(of_type(id.type), anybody) : entity_named(world_, id);
    return type_of(world_, entity).is_group() ? any_of(members_of(entity), anybody) : entity;
  }

  // The entity, a member of it, or something beneath either.
  const Entity& somewhere_from(const Entity& start) {
    const Entity* here = random_.percent(70) ? &any_of(members_of(start), start) : &start;
    for (std::size_t steps = random_.below(4); steps > 0; --steps) {
      here = &any_of(
          entities_where(world_, [&](const Entity& each) { return each.parent == here->id; }),
          *here);
    }
    // A walk down seldom gets to the bottom of a deep tree.
    const Entity& far = random_.pick(world_.entities);
    return random_.percent(30) && is_at_or_beneath(world_, far, start.id) ? far : *here;
  }

  // Of the role, or of one that it could bring. Null if that has none.
  const Permission* permission_of(const Role& role) {
    Strings others = role.includes;
    others.insert(others.end(), role.options.begin(), role.options.end());
    if (!others.empty() && (role.permissions.empty() || random_.percent(50))) {
      return permission_of(role_named(world_, random_.pick(others)));
    }
    return role.permissions.empty() ? nullptr : &random_.pick(role.permissions);
  }

  std::string action_for(const Selection& actions, const Entity& resource) {
    const Type& type = type_of(world_, resource);
    if (actions.all || random_.percent(15)) return random_action(type, random_);
    const std::string& name = random_.pick(actions.names);
    if (!contains(actions_and_bundles_of(type), name)) return random_action(type, random_);
    const Bundle* bundle = find_bundle(type, name);
    return bundle && random_.percent(50) ? random_.pick(bundle->actions) : name;
  }

  Question about_anything() {
    const Entity& resource = random_.pick(world_.entities);
    return {random_.pick(principals_)->id, action_for({.all = true}, resource), resource.id};
  }

  Question about(const Grant& grant) {
    const Permission* permission = permission_of(role_named(world_, grant.role));
    if (!permission) return about_anything();
    const Entity& target = entity_named(world_, grant.at);
    const Entity* resource = &somewhere_from(target);
    for (int tries = 0; tries < 6 && !permission->types.all; ++tries) {
      if (contains(permission->types.names, resource->id.type)) break;
      resource = &somewhere_from(target);
    }
    return {subject_for(grant.to).id, action_for(permission->actions, *resource), resource->id};
  }

  Question about(const Rule& rule) {
    // Prefer the resource that the rule's neighbours name, where competition is keenest.
    const Rule& other = random_.pick(world_.rules);
    const bool borrow = rule.resource.is_wildcard() && other.resource.type == rule.resource.type;
    const Id& id = borrow ? other.resource : rule.resource;
    const Entity& resource =
        id.is_wildcard() ? *random_.pick(of_type(id.type)) : entity_named(world_, id);
    return {subject_for(rule.who).id, action_for(rule.actions, resource), resource.id};
  }

  Question aimed() {
    const std::size_t roll = random_.below(100);
    Question question;
    if (roll < 8) {
      question = about_anything();
    } else if (roll < 30 && !world_.rules.empty()) {
      question = about(random_.pick(world_.rules));
    } else {
      question = about(random_.pick(world_.grants));
    }
    if (random_.percent(4)) question.resource = question.subject;
    add_circumstances(question);
    return question;
  }

  bool misses(const Question& question) const {
    const std::string code = decide(world_, question).code;
    return code == "no_grant" || code == "unknown_action" || code == "inactive_subject";
  }

  std::optional<Properties> random_properties() {
    if (random_.percent(12)) return std::nullopt;
    Properties properties;
    for (const Attribute& attribute : usual_attributes()) {
      const std::size_t roll = random_.below(100);
      if (roll < 65) properties.set(attribute.name, random_value(world_, attribute.kind, random_));
      if (roll >= 83) properties.set(attribute.name, random_stray_value(world_, random_));
    }
    return properties;
  }

  std::optional<Time> random_time() {
    if (random_.percent(8)) return std::nullopt;
    return kBoundary + std::chrono::microseconds{
                           random_.one_of({0, 0, 0, -1, -1, 1, -2, 1'000'000, -1'000'000'000})};
  }

  // What a request may not say of a stored entity, or of any.
  void add_false_claims(std::optional<Properties>& properties, const Question& question) {
    if (!properties || !random_.percent(35)) return;
    properties->set("created_by", question.subject.ref());
    properties->set("parent", random_.pick(world_.entities).id.ref());
    properties->set("groups", Value::List{random_.pick(groups_)->id.ref()});
    properties->set("ref", random_.percent(50) ? question.subject.ref() : question.resource.ref());
    properties->set("id", "a");
    properties->set("name", "read");
  }

  void add_circumstances(Question& question) {
    question.time = random_time();
    for (std::optional<Properties>* properties :
         {&question.context, &question.subject_properties, &question.action_properties,
          &question.resource_properties}) {
      *properties = random_properties();
      add_false_claims(*properties, question);
    }
  }

  Value claimed_groups(const Entity& model) {
    if (random_.percent(8)) return random_.pick(groups_)->id.ref();
    Value::List claims;
    for (const Id& group : model.groups) {
      if (random_.percent(75)) claims.emplace_back(group.ref());
    }
    for (const Entity* group : random_.some(groups_, 0, 3)) claims.emplace_back(group->id.ref());
    if (random_.percent(25)) claims.push_back(random_stray_value(world_, random_));
    if (random_.percent(10)) claims.emplace_back("team:ghost");
    random_.shuffle(claims);
    return claims;
  }

  // Puts an unstored resource beside the stored one, or else beneath it.
  void make_resource_unstored(Question& question) {
    const Entity& model = entity_named(world_, question.resource);
    const bool beside = random_.percent(70);
    question.resource = {beside ? model.id.type : random_.one_of({"reading", "reading", "asset"}),
                         random_.one_of({"new", "a:new", "🆕"})};
    const Type& type = *find_type(world_, question.resource.type);
    if (!type.external && random_.percent(85)) question.action = "create";
    if (!type.bundles.empty() && random_.percent(12)) {
      question.action = random_.pick(type.bundles).name;
    }

    Properties properties = random_properties().value_or(Properties{});
    const Id& parent = beside && model.parent ? *model.parent : model.id;
    if (parent != root_id() || random_.percent(50)) properties.set("parent", parent.ref());
    if (random_.percent(10)) {
      properties.set("parent", random_.one_of<Value>({Value(), 7, "", "site", "site:ghost",
                                                      "site:*", Value::List{parent.ref()}}));
    }
    if (random_.percent(70)) properties.set("groups", claimed_groups(model));
    if (random_.percent(50)) properties.set("created_by", question.subject.ref());
    if (random_.percent(15)) properties.set("created_by", random_stray_value(world_, random_));
    question.resource_properties = properties;
    if (random_.percent(3)) question.resource_properties.reset();
  }

  // An id that is nearly the given one, or that no entity could have.
  Id distorted(Id id) {
    const std::size_t colon = id.id.find(':');
    if (colon != std::string::npos && random_.percent(50)) {
      // The same text when joined, but not the same ref.
      return {id.type + ":" + id.id.substr(0, colon), id.id.substr(colon + 1)};
    }
    if (random_.percent(20)) return {random_.one_of({"ghost", "User", "", "user", "team"}), id.id};
    id.id = random_.one_of<std::string>({"ghost", "ghost", id.id + "x",
                                         id.id.substr(0, id.id.size() - 1), std::string(1024, 'g'),
                                         "", "*", id.id + std::string(1, '\0'), "a\nb", "a\x7f",
                                         "a\xc2\x85", "a\xff", std::string(1025, 'x')});
    return id;
  }

  void disturb(Question& question) {
    const std::size_t roll = random_.below(100);
    const Entity* resource = find_entity(world_, question.resource);
    if (roll < 20 && resource && resource->parent) {
      question.resource = somewhere_from(entity_named(world_, *resource->parent)).id;
    } else if (roll < 38) {
      question.subject = random_.pick(principals_)->id;
    } else if (roll < 48) {
      question.subject = random_.pick(world_.entities).id;
    } else if (roll < 72) {
      question.subject = distorted(question.subject);
    } else if (roll < 86) {
      question.resource = distorted(question.resource);
    } else {
      question.action = random_.one_of(
          {"", "all", "*", "Read", "fly", "administer", "add_member", "decide", "tune", "manage"});
    }
  }

  const World& world_;
  Entities principals_;
  Entities groups_;
  Random random_;
};

}  // namespace

std::vector<Question> random_questions(const World& world, std::uint64_t seed, std::size_t count) {
  QuestionMaker maker(world, ~seed);
  std::vector<Question> questions;
  while (questions.size() < count) {
    const bool repeat = questions.size() % 8 == 7;
    questions.push_back(repeat ? maker.echo(questions.back()) : maker.next());
  }
  return questions;
}

}  // namespace ambit::naive
