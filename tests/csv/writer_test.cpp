#include "documents/csv/writer.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <regex>

#include "csv/reading.h"
#include "naive/random.h"

namespace ambit::testing {
namespace {

namespace csv = documents::csv;

std::string table_of(const model::Facts& facts, csv::Table table) {
  std::string text;
  csv::write_table(facts, table, [&](std::string_view piece) { text += piece; });
  return text;
}

std::string awkward_text(naive::Random& random) {
  std::string text;
  for (std::size_t left = random.below(5); left > 0; --left) {
    text += random.one_of<std::string_view>(
        {"=",       "+",      "-",       "@",    "\uff1d", "'",    "\"",
         ",",       ";",      "|",       " ",    "\t",     "\r",   "\n",
         "\u00a0",  "\ufeff", "\ufffd",  "[",    "]",      "\\",   "a",
         "e\u0301", "1",      "1.2E+15", "#N/A", "# ",     "\x1a", std::string_view("\0", 1)});
  }
  return text;
}

model::EntityRecord awkward_entity(std::size_t number, naive::Random& random) {
  model::EntityRecord entity;
  entity.id.value = "device:" + std::to_string(1000 + number) + awkward_text(random);
  entity.parent = {"site:plant"};
  entity.name = awkward_text(random);
  entity.active = random.percent(50);
  Value::List tags(random.below(3));
  for (Value& tag : tags) tag = awkward_text(random);
  for (const Value& tag : tags) entity.groups.push_back({"team:" + *tag.if_string()});
  const auto level =
      random.one_of<Value>({1.234, -1.234, -7, 1e21, 1.234e-7, 0.1, UINT64_MAX, INT64_MIN});
  const std::string serial = awkward_text(random);
  entity.attrs = {{{"armed"}, random.percent(50), {}},
                  {{"level"}, level, {}},
                  {{"name"}, serial, {}},
                  {{"tags"}, tags, {}}};
  return entity;
}

TEST(CsvWriter, ReadsBackToTheSameRecordsAndCarriesNoFormula) {
  naive::Random random(1);
  model::Facts facts;
  std::vector<std::string> expected;
  expected.reserve(2000);
  for (std::size_t i = 0; i < 2000; ++i) {
    expected.push_back(model::to_json(facts.entities.emplace_back(awkward_entity(i, random))));
  }
  const std::string text = table_of(facts, csv::Table::kEntities);
  const Reading reading(text);
  ASSERT_EQ(reading.errors + reading.warnings, "");
  ASSERT_EQ(reading.records.size(), expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) ASSERT_EQ(reading.records[i], expected[i]);

  // A spreadsheet that expects another separator ignores our quotes.
  const std::regex formula("[;\t\r\n][ \"]*([-=+@]|\uff1d)");
  EXPECT_FALSE(std::regex_search(text, formula));
}

TEST(CsvWriter, GuardsEveryCellThatStartsAFormula) {
  EXPECT_EQ(
      csv::write_row(std::vector<std::string>{"=1+1", "-2", "@a,b", "+", "a=b", "", "say \"hi\""}),
      "'=1+1,'-2,\"'@a,b\",'+,a=b,,\"say \"\"hi\"\"\"\r\n");
  EXPECT_EQ(csv::write_cell(" =1"), R"("'"" =1""")");
  EXPECT_EQ(csv::write_cell("a;=1"), R"("'""a\u003b=1""")");
}

TEST(CsvWriter, WritesGrantsAndMemberships) {
  model::Facts facts;
  facts.grants.push_back({{"site:a"},
                          {{"data"}},
                          {"-viewer"},
                          {"site:b"},
                          {{"x"}, {"y"}},
                          {{"z,"}},
                          parse_time("2030-01-31T12:00:00.5Z")});
  facts.grants.push_back({{"anyone"}, {}, {"viewer"}, {"site:c"}, {}, {}, {}});
  const Reading grants(table_of(facts, csv::Table::kGrants));
  EXPECT_EQ(grants.errors + grants.warnings, "");
  EXPECT_EQ(grants.records,
            (std::vector{model::to_json(facts.grants[0]), model::to_json(facts.grants[1])}));

  facts.entities.emplace_back().id.value = "user:a";
  facts.entities.back().groups = {{"team:y"}, {"team:x"}};
  EXPECT_EQ(table_of(facts, csv::Table::kMemberships),
            "\xef\xbb\xbfgroup,member\r\nteam:x,user:a\r\nteam:y,user:a\r\n");
}

}  // namespace
}  // namespace ambit::testing
