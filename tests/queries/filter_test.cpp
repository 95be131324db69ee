#include <fmt/format.h>

#include <algorithm>

#include "model/json_writer.h"
#include "queries/rows.h"
#include "queries/scenes.h"
#include "unit/loading.h"

namespace ambit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

class FilterOn : public ::testing::TestWithParam<Dialect> {
 protected:
  std::vector<int> select(const Filter& filter) {
    Sql sql = to_sql(filter, GetParam());
    sql.text = "SELECT n FROM host WHERE " + sql.text + " ORDER BY n";
    return database->run(sql);
  }

  // Returns how many rows are allowed.
  std::size_t expect_agreement(const Scene& scene, const naive::Question& question,
                               const Table& table, const Mapping& mapping) {
    Request request = question.request();
    const Filter filter = scene.snapshot.filter(
        {request.subject, request.action, request.resource.type, mapping, request.given});
    const std::vector<int> selected = select(filter);
    std::size_t allowed = 0;
    for (const Row& row : table.rows) {
      if (!table.admits(mapping, row) || HasFailure()) continue;
      // A host sends only what it has columns for.
      Properties properties = row.properties;
      for (const Property& entry : row.properties.entries()) {
        if (entry.name != "parent" && entry.name != "created_by" &&
            !mapping.attrs.contains(entry.name))
          properties.set(entry.name, {});
      }
      request.resource.id = row.id ? std::string_view(*row.id) : "";
      request.given.resource_properties = &properties;
      const Decision decision = scene.snapshot.check(request);
      allowed += static_cast<std::size_t>(decision.allowed());
      EXPECT_EQ(std::ranges::binary_search(selected, &row - table.rows.data()), decision.allowed())
          << scene.name << ' ' << question.to_string() << "\nrow " << request.resource.id << ' '
          << model::json_object(properties) << ": " << decision.code() << "\nmirrored "
          << mapping.mirrored << ' ' << to_json(filter);
    }
    return allowed;
  }

  std::unique_ptr<Database> database = Database::open(GetParam());
};

INSTANTIATE_TEST_SUITE_P(Real, FilterOn, ::testing::Values(Dialect::kPostgres, Dialect::kSqlite),
                         [](const auto& test) {
                           return test.param == Dialect::kSqlite ? "Sqlite" : "Postgres";
                         });

Mapping thinned(Mapping mapping, naive::Random& random) {
  for (auto* column : {&mapping.id, &mapping.parent, &mapping.created_by}) {
    if (random.percent(40)) column->reset();
  }
  std::erase_if(mapping.ancestors, [&](const auto&) { return random.percent(40); });
  std::erase_if(mapping.attrs, [&](const auto&) { return random.percent(15); });
  mapping.mirrored = random.percent(60);
  return mapping;
}

struct Tally {
  std::size_t allowed = 0;
  std::size_t allowed_by_fewer_columns = 0;
  std::size_t refused = 0;
};

TEST_P(FilterOn, SelectsTheRowsThatCheckAllows) {
  Tally tally;
  const auto try_question = [&](const Scene& scene, const naive::Question& question,
                                const Table& table, naive::Random& random) {
    Mapping mapping = table.full_mapping();
    tally.allowed += expect_agreement(scene, question, table, mapping);
    mapping.mirrored = true;
    if (expect_agreement(scene, question, table, mapping) == 0) return;
    for (int i = 0; i < 4; ++i) {
      try {
        tally.allowed_by_fewer_columns +=
            expect_agreement(scene, question, table, thinned(mapping, random));
      } catch (const FilterError& error) {
        ++tally.refused;
        EXPECT_THAT(error.what(), HasSubstr("the mapping needs a column"));
      }
    }
  };
  for (const Scene& scene : scenes()) {
    naive::Random random(1);
    for (const model::Type& type : scene.snapshot.state().schema->types()) {
      const auto is_of_type = [&](const naive::Question& question) {
        return question.resource.type == type.name;
      };
      if (std::ranges::none_of(scene.questions, is_of_type)) continue;
      const Table table(scene.snapshot.state(), type, random);
      table.write(*database, GetParam());
      for (const naive::Question& question : scene.questions) {
        if (is_of_type(question) && !HasFailure()) try_question(scene, question, table, random);
      }
    }
  }
  EXPECT_GT(tally.allowed, 500U);
  EXPECT_GT(tally.allowed_by_fewer_columns, 500U);
  EXPECT_GT(tally.refused, 10U);
}

// Sites `0` and `007`, with devices in turn; `more` gives the grants.
Snapshot sites_with(std::size_t devices, const std::string& more) {
  std::string yaml = R"(
types:
  user: {principal: true}
  site: {scope: true}
  device: {parents: [site]}
  reading: {external: true, parents: [device], attrs: {tags: list, level: number}}
roles:
  viewer: {permissions: [{types: all, actions: [read]}]}
  tagged: {permissions: [{types: [reading], actions: [read], when: "'a' in resource.tags && resource.level > 1"}]}
entities:
- {id: user:u}
- {id: "site:0"}
- {id: "site:007"}
)";
  for (std::size_t i = 0; i < devices; ++i)
    yaml += fmt::format("- {{id: 'device:{}', parent: 'site:{}'}}\n", i, i % 2 == 0 ? "0" : "007");
  return load(yaml + more);
}

Filter readings(const Snapshot& snapshot, const Mapping& mapping) {
  return snapshot.filter({"user:u", "read", "reading", mapping});
}

TEST(Filter, WithASiteColumnFollowsTheGrantsAndNotTheDevices) {
  const std::string grants =
      "grants: [{to: user:u, role: viewer, at: 'site:0'}, {to: user:u, role: viewer, at: "
      "'site:007'}]";
  for (const std::size_t devices : {2U, 2000U}) {
    const Snapshot snapshot = sites_with(devices, grants);
    const Sql sql =
        to_sql(readings(snapshot, {.ancestors = {{"site", "site_id"}}}), Dialect::kPostgres, 3);
    EXPECT_EQ(sql.text, R"(("site_id"::text IN ($3::text, $4::text)))");
    EXPECT_THAT(sql.parameters, ElementsAre("0", "007"));
    EXPECT_LT(
        to_json(readings(snapshot,
                         {.id = "id", .parent = "device_id", .ancestors = {{"site", "site_id"}}}))
            .size(),
        300U);
  }
}

TEST(Filter, DoesNotTakeTheRootToBeBeneathAnAutomaticGroup) {
  const Snapshot snapshot = load(R"(
types: {user: {principal: true}, everyone: {members: [user]}}
roles: {viewer: {permissions: [{types: all, actions: [read]}]}}
entities: [{id: everyone:here, auto: true}]
grants: [{to: anyone, role: viewer, at: everyone:here}]
)");
  EXPECT_EQ(snapshot.filter({"user:u", "read", "platform"}).op, Filter::Op::kFalse);
}

TEST(Filter, NamesTheColumnThatIsMissingOrWrong) {
  const Snapshot snapshot = sites_with(2, "grants: [{to: user:u, role: tagged, at: 'device:0'}]");
  const std::map<std::string, Column> attrs = {{"tags", "tags"}, {"level", "level"}};
  for (const auto& one : std::vector<std::pair<Mapping, const char*>>{
           {{.ancestors = {{"site", "site_id"}}, .attrs = attrs}, "needs a column for `parent`"},
           {{.parent = "device_id", .attrs = {{"tags", "tags"}}},
            "needs a column in `attrs` for `level`"},
           {{.parent = "device_id", .attrs = {{"levle", "level"}}}, "did you mean `level`?"},
           {{.parent = "x\" OR 1=1 --", .attrs = attrs}, "is not a column's name"},
           {{.ancestors = {{"user", "user_id"}}}, "can be beneath only `device` or `site`"}}) {
    EXPECT_THAT([&] { readings(snapshot, one.first); },
                ThrowsMessage<FilterError>(HasSubstr(one.second)));
  }
}

TEST_P(FilterOn, ComparesIdsAsTextInIntegerColumns) {
  database->run({fmt::format("CREATE TEMP TABLE host (n integer, site_id integer, untyped {})",
                             GetParam() == Dialect::kSqlite ? "" : "bigint")});
  database->run({"INSERT INTO host VALUES (1, 0, 0), (2, 7, 7), (3, NULL, NULL)"});
  const Snapshot snapshot = sites_with(0,
                                       "grants: [{to: user:u, role: viewer, at: 'site:0'}, {to: "
                                       "user:u, role: viewer, at: 'site:007'}]");
  EXPECT_THAT(select(readings(snapshot, {.ancestors = {{"site", "site_id"}}})), ElementsAre(1));
  EXPECT_THAT(select(readings(snapshot, {.ancestors = {{"site", "untyped"}}})), ElementsAre(1));
  EXPECT_THROW(select(readings(snapshot, {.ancestors = {{"site", "no_such_column"}}})),
               std::runtime_error);
}

TEST_P(FilterOn, TakesMoreValuesThanTheDatabaseHasParameters) {
  database->run({"CREATE TEMP TABLE host (n integer, device_id text)"});
  database->run({"INSERT INTO host VALUES (1, '0'), (2, '1'), (3, '139998'), (4, '140000')"});
  Filter filter{.op = Filter::Op::kIn, .term = {"device_id"}};
  for (int i = 0; i < 140'000; i += 2) filter.values.emplace_back(std::to_string(i));
  EXPECT_THAT(select(filter), ElementsAre(1, 3));
  Filter chain{.op = Filter::Op::kOr};
  for (int i = 0; i < 3000; i += 2)
    chain.operands.push_back(
        {.op = Filter::Op::kEqual, .term = {"device_id"}, .values = {std::to_string(i)}});
  EXPECT_THAT(select(chain), ElementsAre(1));
}

TEST(Filter, TakesOnlyStringsFromAPostgresJsonColumnAsStrings) {
  const std::unique_ptr<Database> database = Database::open(Dialect::kPostgres);
  database->run({"CREATE TEMP TABLE host (n integer, level jsonb)"});
  database->run(
      {R"(INSERT INTO host VALUES (1, '"open"'), (2, '"secret"'), (3, 'null'), (4, '5'))"});
  Sql sql = to_sql(
      {.op = Filter::Op::kNotIn, .term = {"level", Term::Kind::kString}, .values = {"secret"}},
      Dialect::kPostgres);
  sql.text = "SELECT n FROM host WHERE " + sql.text;
  EXPECT_THAT(database->run(sql), ElementsAre(1));
}

TEST(Filter, NeedsNoColumnForAGrantInsideAnother) {
  const Snapshot snapshot = sites_with(2,
                                       "grants: [{to: user:u, role: viewer, at: 'site:0'}, {to: "
                                       "user:u, role: tagged, at: 'device:0'}]");
  EXPECT_THAT(readings(snapshot, {.ancestors = {{"site", "site_id"}}}).values, ElementsAre("0"));
}

TEST(Filter, ReadsPostgresArraysAndTakesNanForMissing) {
  const std::unique_ptr<Database> database = Database::open(Dialect::kPostgres);
  database->run({"CREATE TEMP TABLE host (n integer, tags text[], level double precision)"});
  database->run(
      {"INSERT INTO host VALUES (1, '{a,b}', 1.5), (2, '{A}', 2), (3, '{a}', 'NaN'), (4, NULL, 2), "
       "(5, '{a,NULL}', 2)"});
  Sql sql = to_sql(readings(sites_with(0, "grants: [{to: user:u, role: tagged}]"),
                            {.attrs = {{"tags", "tags"}, {"level", "level"}}}),
                   Dialect::kPostgres);
  sql.text = "SELECT n FROM host WHERE " + sql.text;
  EXPECT_THAT(database->run(sql), ElementsAre(1));
}

}  // namespace
}  // namespace ambit::testing
