// YAML, JSON and JSON Lines, as editors and other programs really save them.
#include "unit/loading.h"

namespace ambit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;

std::string wide(const std::u16string& text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

bool allows_the_user(const Document& facts) {
  const Document model{"model.yaml",
                       "types: {user: {principal: true}}\n"
                       "roles: {r: {permissions: [{types: all, actions: all}]}}\n"
                       "---\ngrants: [{to: 'user:*', role: r}]"};
  return load_documents({facts, model})
      .snapshot.check({"user:é🔧", "read", "platform:root"})
      .allowed();
}

TEST(Format, LoadsMarksLineEndsAndUtf16LikeCleanFiles) {
  const std::string text = "{\"entities\": [{\"id\": \"user:é🔧\"}]}";
  const std::u16string units = u"{\"entities\": [{\"id\": \"user:é🔧\"}]}\r\n";
  for (const char* name : {"a.yaml", "a.json", "a.jsonl", "A.JSONL"}) {
    for (const std::string& bytes :
         {text, "\xef\xbb\xbf" + text + "\r\n\r\n", text + "\r", wide(units, false),
          wide(units, true), wide(u"\ufeff" + units, false), wide(u"\ufeff" + units, true)}) {
      EXPECT_TRUE(allows_the_user({name, bytes})) << name << ": " << bytes;
    }
  }
}

TEST(Format, RefusesOtherEncodingsAndSaysWhere) {
  EXPECT_THAT(faults_of({{"a.yaml", "entities:\r\n - id: caf\xe9"}}),
              only("a.yaml:2:11: the byte `\\xe9` is not valid UTF-8"));
  EXPECT_THAT(faults_of({{"a.yaml", wide(u"\ufeffa: b", false) + "x"}}),
              only("starts as UTF-16LE"));
  EXPECT_THAT(faults_of({{"a.json", "\x1f\x8b\x08"}}), only("gzip"));
}

TEST(Format, ReadsYamlScalarsAsVersion12Does) {
  const Snapshot snapshot = load(R"(
types: {user: {principal: true, attrs: {country: string, level: number}}}
roles: {r: {permissions: [{types: all, actions: all, when: "subject.country == 'no' && subject.level == 10"}]}}
entities: [{id: user:u, attrs: {country: no, level: 010}}]
grants: [{to: user:u, role: r}]
)");
  EXPECT_TRUE(snapshot.check({"user:u", "read", "platform:root"}));
  EXPECT_THAT(faults_of({{"a.yaml", "types: {user: {sealed: yes}}"}}),
              only("must be `true` or `false`"));
}

TEST(Format, RefusesYamlThatWouldSilentlyLoosenACondition) {
  EXPECT_THAT(faults_of({{"a.yaml", "roles:\n  r:\n    when: ! context.banned"}}),
              only("as a tag"));
  EXPECT_THAT(faults_of({{"a.yaml", "roles:\n  r:\n    when: !context.banned"}}), only("as a tag"));
  EXPECT_THAT(faults_of({{"a.yaml", "roles:\n  r:\n    when:"}}),
              only("`when` must be text, but is empty"));
  EXPECT_THAT(faults_of({{"a.yaml", "roles: {r: {when: context.a, when: 'true'}}"}}),
              only("duplicate"));
}

TEST(Format, RefusesLineEndsThatCouldHideARecordInAComment) {
  for (const std::string end : {"\u0085", "\u2028", "\u2029"}) {
    EXPECT_THAT(
        faults_of({{"a.yaml", "roles: {r: {}}\n# note" + end + "grants: [{to: anyone, role: r}]"}}),
        only("a.yaml:2:7: the character"));
  }
}

TEST(Format, PointsAtSyntaxErrors) {
  EXPECT_THAT(faults_of({{"a.yaml", "```yaml\ntypes:\n```"}}), only("Markdown fence"));
  EXPECT_THAT(faults_of({{"a.jsonl", "{\n \"rules\": []\n}"}}), only("cannot span lines"));
  EXPECT_THAT(faults_of({{"a.yaml", "types:\n\tuser: {}"}}), only("indent with spaces"));
  EXPECT_THAT(faults_of({{"a.json", "{\n \"rules\": [],\n}"}}),
              only("a.json:3:1: this is not valid JSON"));
  EXPECT_THAT(faults_of({{"a.json", "{}\n{}"}}), only("a.json:2:1: more follows"));
  EXPECT_THAT(faults_of({{"a.json", "{\"rules\": ["}}), only("ends too soon"));
  EXPECT_THAT(faults_of({{"a.json", "7"}}), only("must be a JSON object"));
  for (const char* word : {"nul", "nullx", "tru", "01", "1.", "-", R"("\ud800")"}) {
    EXPECT_THAT(faults_of({{"a.json", std::string("{\"rules\": ") + word + "}"}}), only("JSON"))
        << word;
  }
}

TEST(Format, ReportsEveryBadLineOfJsonLines) {
  EXPECT_THAT(
      faults_of({{"a.jsonl", "{\"rules\": [}\n\n{}\n{\"é\": 1, \"entites\": []}\n[]"}}),
      ElementsAre(
          StartsWith("a.jsonl:1:12:"), StartsWith("a.jsonl:4:2:"),
          StartsWith(
              "a.jsonl:4:10: a document has no key `entites`\n  help: did you mean `entities`?"),
          StartsWith("a.jsonl:5:1:")));
}

TEST(Format, DoesNotReportWhatABrokenFileWouldHaveDefined) {
  EXPECT_THAT(
      faults_of({{"model.yaml", "roles: {viewer: {"},
                 {"data.yaml", "grants: [{to: anyone, role: viewer}, {to: anyone, role: view}]"}}),
      ElementsAre(HasSubstr("not valid YAML"), HasSubstr("gives `view`, which is not defined")));
}

TEST(Format, WarnsOfAnEmptyFileButNotOfEmptySections) {
  EXPECT_THAT(faults_of({{"a.yaml", "# nothing\n"}}), only("warning: the file holds no document"));
  EXPECT_THAT(faults_of({{"a.yaml", "types:\nentities:\n"}}), IsEmpty());
}

TEST(Format, EscapesControlCharactersInMessages) {
  EXPECT_THAT(faults_of({{"a\n.json", R"({"\u001b[2J": 1})"}}),
              only("a\\u000a.json:1:2: a document has no key `\\u001b[2J`"));
}

}  // namespace
}  // namespace ambit::testing
