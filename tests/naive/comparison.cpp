#include "naive/comparison.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <span>
#include <stdexcept>

#include "ambit/load.h"
#include "naive/documents.h"
#include "naive/evaluator.h"
#include "naive/json.h"
#include "naive/random.h"
#include "naive/random_world.h"

namespace ambit::naive {
namespace {

constexpr std::size_t kQuestionsPerTrial = 400;

const char* setting(const char* name) {
  return std::getenv(name);  // NOLINT(concurrency-mt-unsafe): no test changes the environment
}

void dump(const std::vector<Document>& documents, const std::filesystem::path& folder) {
  std::filesystem::create_directories(folder);
  for (const Document& document : documents) {
    std::ofstream file(folder / document.name, std::ios::binary);
    file.exceptions(std::ios::failbit | std::ios::badbit);
    file << document.bytes;
  }
}

std::string how_to_repeat(std::uint64_t seed) {
  const std::string number = std::to_string(seed);
  return "Seed " + number +
         ". To repeat it and get its documents, run this test with AMBIT_SEED=" + number +
         " AMBIT_DUMP=FOLDER";
}

std::string describe(const Trial& trial, const std::string& query, const Question& question,
                     const std::string& found, const std::string& expected) {
  return query + " " + question.to_string() + "\n  engine:   " + found +
         "\n  expected: " + expected + "\n" + how_to_repeat(trial.seed);
}

Verdict verdict_of(const Decision& decision) {
  return {decision.allowed(), std::string(decision.code())};
}

std::string text(const Verdict& verdict) {
  return (verdict.allowed ? "allow, " : "deny, ") + verdict.code;
}

std::string text(const Strings& ids) { return to_json(Value::List(ids.begin(), ids.end())); }

std::span<const Question> listing_questions(const Trial& trial) {
  return std::span(trial.questions).first(std::min(kListingsPerTrial, trial.questions.size()));
}

}  // namespace

Trial make_trial(std::uint64_t seed) {
  Trial trial{.seed = seed, .world = random_world(seed)};
  trial.questions = random_questions(trial.world, seed, kQuestionsPerTrial);
  const std::vector<Document> documents = write_documents(trial.world, seed);
  if (const char* folder = setting("AMBIT_DUMP")) {
    dump(documents, std::filesystem::path(folder) / ("seed-" + std::to_string(seed)));
  }
  try {
    trial.snapshot = load_documents(documents).snapshot;
  } catch (const LoadError& error) {
    // Random worlds earn many warnings, which would bury the errors.
    std::string errors;
    for (const Diagnostic& diagnostic : error.diagnostics()) {
      if (diagnostic.severity == Severity::kError) errors += diagnostic.to_string() + "\n";
    }
    throw std::runtime_error(errors + how_to_repeat(seed));
  }
  return trial;
}

std::vector<std::uint64_t> seeds_to_run(std::uint64_t usual_count) {
  if (const char* only = setting("AMBIT_SEED")) return {std::uint64_t{std::stoull(only)}};
  const char* count = setting("AMBIT_SEEDS");
  std::vector<std::uint64_t> seeds(count ? std::stoull(count) : usual_count);
  std::iota(seeds.begin(), seeds.end(), 0);
  return seeds;
}

Disagreement compare_checks(const Trial& trial, Fault fault) {
  for (const Question& question : trial.questions) {
    const Verdict found = verdict_of(trial.snapshot.check(question.request()));
    const Verdict expected = decide(trial.world, question, fault);
    if (found != expected) return describe(trial, "check", question, text(found), text(expected));
  }
  return std::nullopt;
}

Disagreement compare_lists(const Trial& trial, Fault fault) {
  for (const Question& question : listing_questions(trial)) {
    const Strings found = trial.snapshot.list(question.list_query()).ids;
    const Strings expected = list(trial.world, question, fault);
    if (found != expected) return describe(trial, "list", question, text(found), text(expected));
  }
  return std::nullopt;
}

Disagreement compare_whos(const Trial& trial, Fault fault) {
  for (const Question& question : listing_questions(trial)) {
    const Strings found = trial.snapshot.who(question.who_query()).ids;
    const Strings expected = who(trial.world, question, fault);
    if (found != expected) return describe(trial, "who", question, text(found), text(expected));
  }
  return std::nullopt;
}

Disagreement compare_batches(const Trial& trial) {
  // In order first, where neighbours often differ only in their circumstances.
  std::vector<const Question*> batch;
  batch.reserve(trial.questions.size());
  for (const Question& question : trial.questions) batch.push_back(&question);

  for (Random random(trial.seed);; batch = random.some(batch, 0, batch.size())) {
    std::vector<Request> requests;
    requests.reserve(batch.size());
    for (const Question* question : batch) requests.push_back(question->request());
    const std::vector<Decision> decisions = trial.snapshot.check_batch(requests);
    if (decisions.size() != requests.size()) {
      return "A batch has the wrong number of decisions\n" + how_to_repeat(trial.seed);
    }
    for (std::size_t n = 0; n < batch.size(); ++n) {
      const Verdict found = verdict_of(decisions[n]);
      const Verdict single = verdict_of(trial.snapshot.check(requests[n]));
      if (found != single) return describe(trial, "batch", *batch[n], text(found), text(single));
    }
    if (batch.empty()) return std::nullopt;
  }
}

}  // namespace ambit::naive
