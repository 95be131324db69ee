#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "csv/reading.h"
#include "model/json_writer.h"

namespace ambit::testing {
namespace {

using documents::csv::Options;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using Pairs = std::initializer_list<std::pair<const char*, const char*>>;

// Each `until`, or else the errors.
std::string times(std::initializer_list<std::string> cells, const Options& options = {}) {
  std::string text = "to;role;at;until\n";
  for (const std::string& cell : cells)
    text.append("user:a;viewer;site:plant;").append(cell) += '\n';
  const Reading reading(text, options);
  std::string all;
  for (const auto& put : reading.change.put.grants) {
    all.append(all.empty() ? "" : " ")
        .append(put.record.until ? format_time(*put.record.until) : "never");
  }
  return reading.errors.empty() ? all : reading.errors;
}

// Likewise the values of one attribute.
std::string values(const std::string& column, std::initializer_list<std::string> cells,
                   const Options& options = {}) {
  std::string text = "id\t" + column + "\n";
  for (const std::string& cell : cells) text.append("device:a\t").append(cell) += '\n';
  const Reading reading(text, options);
  std::string all;
  for (const auto& put : reading.change.put.entities) {
    all.append(all.empty() ? "" : " ").append(model::json_value(put.record.attrs.at(0).value));
  }
  return reading.errors.empty() ? all : reading.errors;
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    for (const bool high : {big_endian, !big_endian})
      bytes += static_cast<char>(high ? unit >> 8 : unit);
  }
  return bytes;
}

TEST(CsvReader, ReadsOneTableHoweverItIsSaved) {
  for (const std::string& bytes : std::initializer_list<std::string>{
           "id,name\nuser:a,Zoë\n", "\xef\xbb\xbfid,name\r\nuser:a,Zoë", "id,name\ruser:a,Zo\xeb\r",
           utf16(u"\ufeffid\tname\r\nuser:a\tZoë\r\n", false),
           utf16(u"id,name\nuser:a,Zoë\n", true), "sep=;\nid;name\nuser:a;Zoë\n",
           "sep=^\nid^name\nuser:a^Zoë\n", "id|name\nuser:a|Zoë\n",
           "\"ID\", \" Name \"\n\"user:a\" , \"Zoë\u00a0\"\n", "Name,Id,,\nZoë,user:a,,\n,,,\n\n",
           "Staff; \"all\", 2030\n\n,id,name\n,user:a,Zoë\n", "Type,ID,Name\nuser,a,Zoë\n",
           "id,name\n# a remark, no more\nid,name\nuser:a,\"=\"\"Zoë\"\"\"\n\x1a"}) {
    const Reading reading(bytes);
    EXPECT_EQ(reading.errors, "") << bytes;
    EXPECT_THAT(reading.records, ElementsAre(R"({"id":"user:a","name":"Zoë"})")) << bytes;
  }
}

TEST(CsvReader, TellsTablesApartAndGivesOnlyTheirColumns) {
  EXPECT_THAT(Reading("Member,Group\nuser:a,team:t\n").records, ElementsAre("user:a in team:t"));
  const Reading grants("User,Role,Scope,With\nuser:a,viewer,site:plant,data\n");
  EXPECT_THAT(grants.records,
              ElementsAre(R"({"to":"user:a","role":"viewer","at":"site:plant","with":["data"]})"));
  EXPECT_TRUE(grants.change.put.grants[0].given.has("with"));
  EXPECT_FALSE(grants.change.put.grants[0].given.has("until"));

  const Reading entities(
      "Title\nid,Serial No,name,attrs.name,type\n\ndevice:a,007,\"A\nB\",b,pump\n");
  EXPECT_THAT(entities.records,
              ElementsAre(R"({"id":"device:a","name":"A\u000aB",)"
                          R"("attrs":{"serial_no":"007","name":"b","type":"pump"}})"));
  const auto& put = entities.change.put.entities[0];
  EXPECT_TRUE(put.given.has("attrs"));
  EXPECT_FALSE(put.given.has("parent"));
  EXPECT_EQ(put.record.attrs[0].at, (model::Position{0, 4, 2}));
}

TEST(CsvReader, TakesTheKindsOfTypesInTheSameChange) {
  model::Change change;
  model::TypeRecord& type = change.put.types.emplace_back().record;
  type.name.value = "valve";
  type.attrs.emplace_back().name.value = "bar";
  type.attrs.back().kind = model::Kind::kNumber;
  documents::csv::read("in.csv", "id,bar\n7,2.5\n", stored().state(), {.type = "valve"}, change);
  EXPECT_EQ(model::to_json(change.put.entities.at(0).record),
            R"({"id":"valve:7","attrs":{"bar":2.5}})");
}

TEST(CsvReader, GuessesOnlyWindows1252AndSaysSo) {
  EXPECT_THAT(Reading("id,name\nuser:a,Zo\xeb\n").warnings,
              AllOf(HasSubstr("in.csv:2"), HasSubstr("`Zoë`")));
  for (const char* name : {"\xc8\xe2\xe0\xed", "M\x9fller", "Wa\xb3\xeasa", "Zoë Zo\xeb"}) {
    EXPECT_THAT(Reading(std::string("id,name\nuser:a,") + name).errors, HasSubstr("--encoding"))
        << name;
  }
  EXPECT_THAT(Reading("id,name\nuser:a,\xc8\xe2\xe0\xed", {.encoding = "cp1251"}).records,
              ElementsAre(R"({"id":"user:a","name":"Иван"})"));
}

TEST(CsvReader, JoinsAccentsOnlyToFindAKnownEntity) {
  const std::string text = "id,created_by\nuser:zoe\u0308,user:zoe\u0308\nuser:noe\u0308,\n";
  const Reading reading(text);
  EXPECT_THAT(reading.records, ElementsAre(R"({"id":"user:zoë","created_by":"user:zoë"})",
                                           "{\"id\":\"user:noe\u0308\"}"));
  EXPECT_THAT(reading.warnings, HasSubstr("accents"));
  EXPECT_THAT(Reading(text, {.verbatim = true}).records.at(0), HasSubstr("zoe\u0308"));
}

TEST(CsvReader, ReadsDates) {
  for (const char* day :
       {"2030-01-31", "2030/1/31", "31/01/2030", "1/31/30", "31.01.2030", "31-Jan-30",
        "Jan 31, 2030", "31st January 2030", "Thursday, January 31, 2030", "20300131",
        "2030-01-31 12:00 AM", "2030-01-31T02:00:00+02:00", "1/31/2030 0:00",
        "Wed, 30 Jan 2030 19:00:00 -0500", "20300131T000000Z", "2030-01-31 00:00:00.000 UTC"}) {
    EXPECT_EQ(times({day}), "2030-01-31T00:00:00Z") << day;
  }
  EXPECT_EQ(times({"Never", "2030-01-31 1:30 pm"}, {.time_zone = "-05:00"}),
            "never 2030-01-31T18:30:00Z");
  EXPECT_EQ(times({"03/04/2030", "13/04/2030"}), "2030-04-03T00:00:00Z 2030-04-13T00:00:00Z");
  EXPECT_EQ(times({"03/04/2030"}, {.dates = "mdy"}), "2030-03-04T00:00:00Z");
  EXPECT_EQ(times({"04/04/2030"}), "2030-04-04T00:00:00Z");
  EXPECT_EQ(times({"47514,5"}, {.dates = "serial"}), "2030-01-31T12:00:00Z");
}

TEST(CsvReader, NeverGuessesADate) {
  EXPECT_THAT(times({"03/04/2030"}), AllOf(HasSubstr("in.csv:2:4"), HasSubstr("--dates dmy")));
  EXPECT_THAT(times({"30-01-31"}), HasSubstr("ambiguous"));
  EXPECT_THAT(times({"13/04/2030", "04/13/2030"}), HasSubstr("not all in one order"));
  EXPECT_THAT(times({"47514"}), HasSubstr("--dates serial"));
  EXPECT_THAT(times({"13/04/2030"}, {.dates = "mdy"}), HasSubstr("not a date"));
  for (const char* text : {"2030-02-30", "1/31/99", "Jan-30", "2030-01", "soon", "NULL", "-", "0",
                           "########", "2030-01-31 25:00", "2030-01-31 12:00 EST", "2030-01-31 12",
                           "1896048000", "9999-12-31 23:00 -05:00"}) {
    EXPECT_THAT(times({text}), HasSubstr("is not a date")) << text;
  }
}

TEST(CsvReader, ReadsNumbersFlagsAndLists) {
  for (const auto& [cell, value] : Pairs{{"1,234.5", "1234.5"},
                                         {"1.234,5", "1234.5"},
                                         {"1\u202f234,5", "1234.5"},
                                         {"1'234", "1234"},
                                         {"\u22120,125", "-0.125"},
                                         {"+7.0", "7"},
                                         {".5", "0.5"},
                                         {"1,5E+3", "1500"},
                                         {"12,34,567", "1234567"},
                                         {"18446744073709551615.00", "18446744073709551615"}}) {
    EXPECT_EQ(values("level", {cell}), value);
  }
  EXPECT_EQ(values("level", {"1,234", "2,5"}), "1.234 2.5");
  EXPECT_EQ(values("level", {"1,234"}, {.decimal = "point"}), "1234");
  for (const char* cell : {"1,234", "1.234"})
    EXPECT_THAT(values("level", {cell}), HasSubstr("--decimal"));
  for (const char* cell : {"5%", "1,2,3", "nan", "--1", "1e999", "18446744073709551616", "-"}) {
    EXPECT_THAT(values("level", {cell}), HasSubstr("is not a number")) << cell;
  }
  EXPECT_EQ(values("armed", {"TRUE", "No", "1", "FALSCH"}), "true false true false");
  EXPECT_THAT(values("armed", {"maybe"}), HasSubstr("neither true nor false"));
  for (const char* cell : {"a; 7", "a,7,", "a|7", "\"a\n7\"", R"(["a","7"])", "['a', 7]"}) {
    EXPECT_EQ(values("tags", {cell}), R"(["a","7"])") << cell;
  }
  EXPECT_THAT(values("tags", {"a, b; c"}), HasSubstr("unclear where the items"));
}

TEST(CsvReader, NamesTheCauseAndAddsNoRecord) {
  for (const auto& [text, cause] :
       Pairs{{"", "is empty"},
             {"PK\x03\x04", "workbook"},
             {"user:a,viewer\n", "is a header"},
             {"id,nmae\nuser:a,A\n", "in.csv:1:2: the column `nmae`"},
             {"id,name,Name\nuser:a,A,B\n", "is a duplicate"},
             {"id,name\nuser:a,Doe, J\n", "in.csv:2:3: `J` stands in a column with no name"},
             {"id,name\nuser:a,\"Doe\n", "never closed"},
             {"id,name\nuser:a,\"a \\\"b\\\"\"\n", "text follows the quote"},
             {"type,id\ndevice,1.23E+15\n", "rounded"},
             {"id\ndevice:1E+15\n", "rounded"},
             {"id,name\nuser:a,#N/A\n", "spreadsheet's error"},
             {"id\npump\n", "--type"},
             {"id\nusr:a\n", "did you mean `user`"},
             {"type,id\ndevice,user:a\n", "is not of the type"},
             {"id,level\nuser:a,1\n", "has no attribute `level`"},
             {"to,role\nuser:a,viewer\n", "lacks the column `at`"},
             {"to,role,at\nuser:a,viewer,\n", "in.csv:2:3: `at` is blank"},
             {"to,role,at,untill\nuser:a,viewer,site:plant,2030-01-31\n", "did you mean `until`"},
             {"to,role,at,until\nuser:a,viewer,site:plant,soon\n", "not a date"},
             {"group,member\nteam:t\n", "`member` is blank"}}) {
    const Reading reading(text);
    EXPECT_THAT(reading.errors, HasSubstr(cause));
    EXPECT_THAT(reading.records, ElementsAre()) << text;
  }
}

TEST(CsvReader, PassesOverAColumnOfRemarksAndSaysSo) {
  const Reading reading("id,Remarks\nuser:a,new in May\n");
  EXPECT_THAT(reading.records, ElementsAre(R"({"id":"user:a"})"));
  EXPECT_THAT(reading.warnings, HasSubstr("the column `Remarks` is not read"));
  EXPECT_THAT(Reading("id,Disabled\nuser:a,x\n").errors, HasSubstr("the column `Disabled`"));
}

TEST(CsvReader, OptionsSettleWhatWasRefused) {
  EXPECT_THAT(Reading(",id,Notes\n0,user:a,x\n", {.ignore_column = {"1", "notes"}}).records,
              ElementsAre(R"({"id":"user:a"})"));
  EXPECT_THAT(Reading("id\n1E+15\n", {.type = "user", .verbatim = true}).records,
              ElementsAre(R"({"id":"user:1E+15"})"));
  for (const Options& bad :
       {Options{.encoding = "klingon"}, Options{.encoding = "utf-8//IGNORE"},
        Options{.separator = "\""}, Options{.dates = "us"}, Options{.time_zone = "CET"},
        Options{.decimal = ","}, Options{.blank = "skip"}}) {
    EXPECT_THROW(Reading("id\n", bad), std::invalid_argument);
  }
}

TEST(CsvReader, ABlankCellNeverClearsAStoredValueUnasked) {
  for (const auto& [text, field] :
       Pairs{{"id,active\nuser:old,\n", "active"},
             {"id,parent\nuser:old\n", "parent"},
             {"id,ruled\nsite:plant,\n", "ruled"},
             {"id,level\ndevice:old,\n", "attrs"},
             {"to,role,at,until\nuser:old,viewer,site:plant,\n", "until"},
             {"to,role,at,without\nuser:old,viewer,site:plant,\n", "without"}}) {
    EXPECT_THAT(Reading(text).errors, HasSubstr("--blank keep")) << text;
    for (const bool clear : {false, true}) {
      const Reading reading(text, {.blank = clear ? "clear" : "keep"});
      ASSERT_EQ(reading.records.size(), 1U) << reading.errors;
      const model::Change::Puts& put = reading.change.put;
      EXPECT_EQ((put.grants.empty() ? put.entities[0].given : put.grants[0].given).has(field),
                clear)
          << text;
    }
  }
}

TEST(CsvReader, ABlankCellOfANewRecordIsNoSilentDefault) {
  EXPECT_THAT(Reading("id,active\nuser:a,x\nuser:b,\n").errors, HasSubstr("may mean no"));
  EXPECT_THAT(Reading("id,active\nuser:a,no\nuser:b,\n").warnings, HasSubstr("is active"));
  EXPECT_THAT(Reading("id,parent\nuser:a,\nuser:b,\n").warnings,
              HasSubstr("`platform:root` (here and 1 more)"));
  EXPECT_EQ(Reading("id,parent\nsite:a,\n").warnings, "");
  EXPECT_THAT(Reading("to,role,at,until\nuser:a,viewer,site:plant\n").warnings,
              HasSubstr("never ends"));
  EXPECT_THAT(Reading("user:a,A\nid,name\nuser:b,B\n").warnings, HasSubstr("above the header"));
}

TEST(CsvReader, HoldsItsLimits) {
  namespace csv = documents::csv;
  std::string titles;
  for (std::size_t i = 0; i < csv::kTitleRows; ++i) titles += "Title\n";
  EXPECT_EQ(Reading(titles + "id\nuser:a\n").records.size(), 1U);
  EXPECT_THAT(Reading(titles + "Title\nid\nuser:a\n").errors, HasSubstr("is a header"));
  EXPECT_EQ(Reading("id\nuser:a" + std::string(csv::kColumns - 1, ',')).errors, "");
  EXPECT_THAT(Reading("id\nuser:a" + std::string(csv::kColumns, ',')).errors,
              HasSubstr("the limit"));
  for (const std::size_t size : {limits::kTextBytes, csv::kCellBytes}) {
    EXPECT_THAT(Reading("id,name\nuser:a," + std::string(size + 1, 'x')).errors,
                HasSubstr(std::to_string(size) + " bytes, the limit"));
  }
}

}  // namespace
}  // namespace ambit::testing
