#include "store_passes.h"

#include <fmt/format.h>

#include <atomic>
#include <fstream>
#include <future>
#include <random>
#include <thread>

#include "admin/preview.h"
#include "ambit/load.h"
#include "documents/change_reader.h"
#include "engine/state.h"
#include "store/log.h"
#include "store/sqlite/connection.h"
#include "store/sqlite/sqlite.h"

namespace ambit::bench {
namespace {

using Clock = std::chrono::steady_clock;

// Enough for a pass to pay its share of checkpoints and of the index of scopes.
constexpr std::size_t kCommitsInPass = 2 * store::kIndexBatchLines;
constexpr std::chrono::milliseconds kChangeInterval{5};
constexpr std::chrono::milliseconds kRound{1000};
// As fleet.py lays them out.
constexpr std::size_t kCustomerDevices = 100;
constexpr std::size_t kTenantDevices = 100'000;

void require(bool holds, const char* otherwise) {
  if (!holds) throw std::runtime_error(otherwise);
}

std::string admin_of(const Snapshot& snapshot, std::size_t first_device) {
  const std::string customer = fmt::format("customer:c2-{}", first_device);
  return "user:" + snapshot.who({"user", "delete", customer}).ids.at(0);
}

class Changes {
 public:
  explicit Changes(service::Node& node) : node_(node) {
    node.change(documents::read_change(R"({"put": {"roles": {"admin": {"assigns": "all"}}}})"),
                admin::Caller::the_operator());
    const Snapshot snapshot = node.current()->snapshot;
    while (snapshot.state().find(fmt::format("device:d{}", devices_)) != engine::kNoEntity) {
      if (devices_ % kTenantDevices == 0) admins_.push_back({admin_of(snapshot, devices_)});
      devices_ += kCustomerDevices;
    }
  }

  void make_one() {
    const std::size_t step = made_++ % 4;
    if (step == 0) {
      const std::size_t beside = random_() % devices_;
      customer_ = beside - beside % kCustomerDevices;
      device_ = fmt::format("device:d{}-{}", beside, random_());
    }
    const service::Outcome outcome =
        node_.change(documents::read_change(body(step)), admins_.at(customer_ / kTenantDevices));
    require(outcome.edits.size() == (step == 3 ? 2 : 1),
            "a change made other edits than it should");
  }

 private:
  std::string body(std::size_t step) const {
    if (step == 0) {
      return fmt::format(R"({{"put":{{"entities":[{{"id":"{}","parent":"customer:c0-{}"}}]}}}})",
                         device_, customer_);
    }
    if (step == 1)
      return fmt::format(R"({{"put":{{"entities":[{{"id":"{}","name":"Pump"}}]}}}})", device_);
    if (step == 2) {
      return fmt::format(
          R"({{"put":{{"grants":[{{"to":"user_group:c0-{}-technician","role":"viewer","at":"{}"}}]}}}})",
          customer_, device_);
    }
    return fmt::format(R"({{"delete":{{"entities":["{}"]}}}})", device_);
  }

  service::Node& node_;
  std::vector<admin::Caller> admins_;
  std::size_t devices_ = 0;
  std::mt19937_64 random_{std::random_device()()};
  std::size_t made_ = 0;
  std::size_t customer_ = 0;
  std::string device_;
};

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

// Each takes the current version anew, as a request does.
double checks_a_second(const service::Node& node, const std::vector<Check>& checks) {
  const auto start = Clock::now();
  std::size_t done = 0;
  for (; done % 1024 != 0 || Clock::now() - start < kRound; ++done) {
    const Check& check = checks[done % checks.size()];
    const Decision decision =
        node.current()->snapshot.check({check.subject, check.action, check.resource});
    require(decision.allowed() == check.allowed, "a check was answered wrongly");
  }
  return static_cast<double>(done) / seconds_since(start);
}

double changes_a_second(Changes& changes) {
  const auto start = Clock::now();
  std::size_t done = 0;
  for (auto next = start; next < start + kRound; ++done) {
    changes.make_one();
    std::this_thread::sleep_until(next += kChangeInterval);
  }
  return static_cast<double>(done) / seconds_since(start);
}

}  // namespace

Pass change_pass(service::Node& node) {
  return [changes = std::make_shared<Changes>(node)] {
    for (std::size_t i = 0; i < kCommitsInPass; ++i) changes->make_one();
    return kCommitsInPass;
  };
}

Pass bare_commit_pass(const std::filesystem::path& file) {
  std::ofstream(file).close();
  const auto db = std::make_shared<store::sqlite::Connection>(file, store::sqlite::kLockPatience);
  db->tidy_on_close();
  db->run_script("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE rows (json)");
  return [db] {
    constexpr std::string_view kRow = R"({"id":"device:d123456","parent":"customer:c0-123400"})";
    for (std::size_t i = 0; i < kCommitsInPass; ++i) db->run("INSERT INTO rows VALUES (?)", kRow);
    return kCommitsInPass;
  };
}

std::map<std::string, double> check_rates(service::Node& node, const std::vector<Check>& checks,
                                          std::size_t rounds) {
  Changes changes(node);
  std::map<std::string, std::vector<double>> samples;
  for (std::size_t round = 0; round < rounds; ++round) {
    samples["checks_idle"].push_back(checks_a_second(node, checks));
    auto writer = std::async(std::launch::async, changes_a_second, std::ref(changes));
    samples["checks_busy"].push_back(checks_a_second(node, checks));
    samples["changes_a_second"].push_back(writer.get());
  }
  return medians_of(std::move(samples));
}

Passes restart_passes(const std::filesystem::path& folder, const std::filesystem::path& store) {
  const auto answers = [](const Snapshot& snapshot) -> std::size_t {
    require(snapshot.check({admin_of(snapshot, 0), "read", "device:d0"}).allowed(),
            "facts are missing");
    return 1;
  };
  return {{"load", [=] { return answers(load_files({folder}).snapshot); }},
          {"restart", [=] { return answers(service::Node({.data = store}).current()->snapshot); }}};
}

Passes preview_passes(service::Node& node) {
  const Snapshot snapshot = node.current()->snapshot;
  const admin::Caller admin{admin_of(snapshot, 0)};
  const std::string user =
      snapshot
          .list({.subject = admin.ref, .action = "read", .type = "user", .within = "customer:c0-0"})
          .ids.at(0);
  const auto readable = [&](const std::string& ref) {
    return snapshot.list({ref, "read", "device"}).ids.size();
  };
  const std::size_t devices = readable(admin.ref);
  const std::size_t gained = devices - readable("user:" + user);
  node.change(documents::read_change(R"({"put": {"roles": {"admin": {"assigns": "all"}}}})"),
              admin::Caller::the_operator());
  const std::string body = fmt::format(
      R"({{"dry_run":true,"put":{{"grants":[{{"to":"user:{}","role":"viewer","at":"tenant:t0"}}]}}}})",
      user);
  const Pass preview = [&node, admin, body, gained]() -> std::size_t {
    const service::Outcome outcome =
        node.change(documents::read_change(body), admin::Caller::the_operator());
    const admin::Preview found = admin::preview(
        outcome.before.state(), outcome.after.state(), outcome.edits, admin,
        std::chrono::time_point_cast<Time::duration>(std::chrono::system_clock::now()));
    require(found.exact && found.groups.size() == 1 && found.groups[0].pairs == gained,
            "the preview does not count the devices that are gained");
    return 1;
  };
  const Pass list = [snapshot, admin, devices]() -> std::size_t {
    require(snapshot.list({admin.ref, "read", "device"}).ids.size() == devices, "the list changed");
    return 1;
  };
  return {{"preview", preview}, {"tenant_list", list}};
}

void print_figures(const std::map<std::string, double>& figures) {
  std::vector<std::string> members;
  members.reserve(figures.size());
  for (const auto& [name, value] : figures)
    members.push_back(fmt::format("\"{}\": {:.1f}", name, value));
  fmt::print("{{{}}}\n", fmt::join(members, ", "));
}

}  // namespace ambit::bench
