#include "service/feed.h"

#include <fmt/format.h>

#include <random>

#include "follower/copy.h"
#include "store/scene.h"
#include "store/transfer.h"

namespace ambit::testing {
namespace {

class Feeds : public SceneTest {
 protected:
  service::FeedPage page_after(std::string_view cursor, std::size_t limit) {
    service::FeedPage page;
    node.read([&](store::Reader& reader) { page = service::read_feed(reader, cursor, limit); });
    return page;
  }

  static std::vector<std::string> tokens_in(const service::Version& version) {
    std::vector<std::string> records;
    for (const service::Token* token : version.tokens->all()) records.push_back(to_json(*token));
    return records;
  }

  // Makes or deletes a site with all that names it, or a token.
  void change_at_random(std::mt19937& random) {
    const auto number = random() % 6;
    // PostgreSQL's index has long keys in another order.
    const std::string site = fmt::format("site:{}{}", std::string(number % 2 * 1000, 'x'), number);
    if (random() % 4 == 0) {
      node.change(put_token(fmt::format("user:{}", number % 2 ? "ana" : "bo")), the_operator());
    } else if (is_stored(node.current()->snapshot, site)) {
      operate(node, fmt::format(R"({{"delete": {{"entities": ["{}"]}}, "cascade": true}})", site));
    } else {
      operate(node, fmt::format(R"({{"put": {{
        "entities": [{{"id": "{0}"}}, {{"id": "user:{1}", "parent": "{0}"}}],
        "grants": [{{"to": "user:{1}", "role": "viewer", "at": "{0}"}}],
        "tokens": ["user:{1}"]}}}})",
                                site, number));
    }
  }
};

TEST_F(Feeds, GiveTheStoresExactStateWhateverChangesBetweenTheirPages) {
  for (unsigned seed = 1; seed <= 6; ++seed) {
    std::mt19937 random(seed);
    follower::Copy copy;
    for (int versions = 0; versions < 5;) {
      if (random() % 3 == 0) change_at_random(random);
      const auto version = copy.take(page_after(copy.cursor(), 2 + (random() % 6)));
      if (!version) continue;
      ++versions;
      ASSERT_EQ(version->revision, node.current()->revision) << seed;
      ASSERT_EQ(records_of(version->snapshot), records_of(node.current()->snapshot)) << seed;
      ASSERT_EQ(tokens_in(*version), tokens_in(*node.current())) << seed;
    }
  }
}

TEST_F(Feeds, RefuseToGoOnOnceARestoreHasUndoneAPageOfRecords) {
  store::back_up(location, folder.path() / "backup", false);
  const std::string first = page_after("", 1).next;
  node.change(put_device("undone"), the_operator());
  const std::string among_records = page_after(first, 12).next;
  const std::string after_records = page_after(first, 1000).next;
  store::restore(folder.path() / "backup", location, true);
  EXPECT_EQ(refusal_of([&] { page_after(first, 1000); }), "none");
  for (const std::string& cursor : {among_records, after_records})
    EXPECT_EQ(refusal_of([&] { page_after(cursor, 1000); }), "history_changed") << cursor;
}

TEST_F(Feeds, RefuseAMalformedCursor) {
  const std::string revision = node.current()->revision;
  const std::string start = revision + "~" + revision + "~";
  for (const std::string& cursor : {std::string("x"), std::string("~"), "~" + revision,
                                    revision + "~x", start + "!", start + "CQ", start + "AA~AA"})
    EXPECT_EQ(refusal_of([&] { page_after(cursor, 10); }), "invalid_request") << cursor;
}

}  // namespace
}  // namespace ambit::testing
