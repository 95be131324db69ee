// ambit_cluster_bench URL [FLEET STORE]: times changes on the store in that database against bare
// commits, and with a fleet also checks against those on a SQLite store of it. It prints the
// figures as JSON for nodes.py, and writes to the database.
#include <fmt/format.h>

#include <algorithm>
#include <future>

#include "store/postgres/connection.h"
#include "store_passes.h"

namespace ambit::bench {
namespace {

constexpr std::size_t kBareCommits = 1024;

// One prepared statement, which commits by itself. `times` gets each one's nanoseconds.
Pass bare_postgres_pass(const store::postgres::Options& database, std::vector<double>& times) {
  const auto db = std::make_shared<store::postgres::Connection>(database);
  db->run("CREATE TABLE IF NOT EXISTS bare (json bytea)");
  return [db, &times] {
    constexpr std::string_view kRow = R"({"id":"device:d123456","parent":"customer:c0-123400"})";
    for (std::size_t i = 0; i < kBareCommits; ++i) {
      const auto start = std::chrono::steady_clock::now();
      db->run("INSERT INTO bare VALUES ($1)", kRow);
      times.push_back(
          std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start)
              .count());
    }
    return kBareCommits;
  };
}

// Each does what a request does: it asks whether the node is stale, and takes its version.
Pass node_check_pass(const service::Node& node, const std::vector<Check>& checks) {
  return [&node, &checks] {
    for (const Check& check : checks) {
      if (node.is_stale() ||
          node.current()->snapshot.check({check.subject, check.action, check.resource}).allowed() !=
              check.allowed)
        throw std::runtime_error("a check was answered wrongly");
    }
    return checks.size();
  };
}

void run_on_cluster(const std::vector<std::string>& arguments) {
  const store::postgres::Options database{arguments.at(0)};
  service::Node node(
      {.database = database, .follow = true, .max_staleness = std::chrono::seconds(30)});
  std::map<std::string, double> figures;
  if (arguments.size() == 3) {
    const service::Node on_sqlite({.data = arguments[2], .follow = true});
    const std::vector<Check> checks = read_checks(arguments[1]);
    figures.merge(time_in_turns({{"check", node_check_pass(node, checks)},
                                 {"check_on_sqlite", node_check_pass(on_sqlite, checks)}},
                                41));
  }
  std::vector<double> times;
  const Passes passes = {{"change", change_pass(node)},
                         {"bare_commit", bare_postgres_pass(database, times)}};
  // As in a server, the thread that writes is not the one that loaded.
  figures.merge(std::async(std::launch::async, time_in_turns, passes, 9).get());
  figures.merge(medians_of({{"median_bare_commit", std::move(times)}}));
  print_figures(figures);
}

}  // namespace
}  // namespace ambit::bench

int main(int argc, char** argv) try {
  if (argc != 2 && argc != 4)
    throw std::invalid_argument("name a database, and perhaps a fleet and its store");
  ambit::bench::run_on_cluster({argv + 1, argv + argc});
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "ambit_cluster_bench: %s\n", error.what()));
  return 2;
}
