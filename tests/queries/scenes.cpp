#include "queries/scenes.h"

#include "ambit/load.h"
#include "engine/state.h"
#include "naive/comparison.h"
#include "naive/random.h"

namespace ambit::testing {
namespace {

naive::Id id_of(const engine::State& state, engine::EntityId id) {
  return {state.type_of(id).name, std::string(state.entities.id_text(id))};
}

// Each principal asks about each type, mostly with an action that it may do to some entity.
Scene preset_scene(std::string_view name) {
  Scene scene{std::string(name), load_documents(preset_documents(name)).snapshot, {}, {}};
  const engine::State& state = scene.snapshot.state();
  naive::Random random(1);
  std::vector<naive::Id> subjects = {{"anonymous", "visitor"}};
  std::vector<std::vector<naive::Id>> resources(state.schema->types().size());
  for (engine::EntityId id = 0; id < state.entities.size(); ++id) {
    if (state.type_of(id).principal) subjects.push_back(id_of(state, id));
    resources[state.entities[id].type].push_back(id_of(state, id));
  }
  for (const naive::Id& subject : subjects) {
    for (const model::Type& type : state.schema->types()) {
      naive::Question question{subject, "read", {type.name, "unstored"}};
      if (!resources[type.id].empty()) question.resource = random.pick(resources[type.id]);
      if (random.percent(70))
        question.context = Properties{{"mfa", true}, {"admin_area", random.percent(30)}};
      if (random.percent(50)) question.action = random.pick(type.verbs.names());
      scene.questions.push_back(question);
    }
  }
  return scene;
}

}  // namespace

const std::vector<Scene>& scenes() {
  static const std::vector<Scene> all = [] {
    std::vector<Scene> made;
    for (const std::string_view name : preset_names()) made.push_back(preset_scene(name));
    for (const std::uint64_t seed : naive::seeds_to_run(48)) {
      naive::Trial trial = naive::make_trial(seed);
      trial.questions.resize(std::min<std::size_t>(trial.questions.size(), 80));
      made.push_back({"AMBIT_SEED=" + std::to_string(seed), trial.snapshot,
                      std::move(trial.questions), std::move(trial.world)});
    }
    return made;
  }();
  return all;
}

}  // namespace ambit::testing
